import { X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { problemOf } from '../../shared/problem';
import { createStore, useStore } from '../app/store';
import { isOverlayOpen } from '../commands/registry';
import { Button } from './button';
import { Notice, type Tone } from './notice';

interface Toast {
  text: string;
  tone?: Tone;
  action?: { label: string; run: () => void };
  /** A later toast on the same topic takes its place. */
  topic?: string;
}

const SHOWN_MS = 6000;
const MAX_SHOWN = 3;

const toasts = createStore<Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.set(toasts.get().filter((other) => other !== toast));
}

/** None goes from under the pointer or the focus. */
function dismissLater(toast: Toast): void {
  setTimeout(
    () =>
      document.querySelector('.toasts:is(:hover, :focus-within)') ? dismissLater(toast) : dismiss(toast),
    SHOWN_MS,
  );
}

/** Bad news stays until it is dismissed. */
export function showToast(toast: Toast): void {
  const others = toasts.get().filter(({ text, topic }) => (topic ?? text) !== (toast.topic ?? toast.text));
  toasts.set([...others, toast].slice(-MAX_SHOWN));
  if (toast.tone !== 'bad') dismissLater(toast);
}

/** Starts work that has no place of its own in which to show a failure. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    const { code, message, next } = problemOf(error);
    if (code !== 'cancelled') showToast({ tone: 'bad', text: `${message} ${next}` });
  });
}

export function copyText(text: string, what: string): void {
  attempt(navigator.clipboard.writeText(text).then(() => showToast({ text: `Copied ${what}.` })));
}

function dismissOnEscape({ key }: KeyboardEvent): void {
  if (key === 'Escape' && !isOverlayOpen() && toasts.get().length > 0) toasts.set([]);
}

export function ToastHost(): ReactNode {
  useEffect(() => {
    window.addEventListener('keydown', dismissOnEscape, { capture: true });
    return () => window.removeEventListener('keydown', dismissOnEscape, { capture: true });
  }, []);
  return (
    <div className="toasts" role="log" aria-label="Notices" data-react-aria-top-layer>
      {useStore(toasts).map((toast) => (
        <Notice
          key={toast.text}
          tone={toast.tone ?? 'good'}
          actions={
            <>
              {toast.action && (
                <Button
                  variant="link"
                  onPress={() => {
                    dismiss(toast);
                    toast.action?.run();
                  }}
                >
                  {toast.action.label}
                </Button>
              )}
              <Button variant="quiet" icon={X} aria-label="Dismiss" onPress={() => dismiss(toast)} />
            </>
          }
        >
          {toast.text}
        </Notice>
      ))}
    </div>
  );
}
