// The keys of the conflict view. They hold Alt, since plain keys type into the editor.
import { useEffect, useEffectEvent, type ReactNode } from 'react';
import { isMac } from '../commands/registry';

/** Runs the action for Alt with this physical key, unless another dialog lies on top. */
export function useAltKeys(actions: Record<string, (() => void) | false | undefined>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    // AltGr, which many layouts need for brackets, arrives as Ctrl+Alt.
    const action = event.altKey && !event.ctrlKey && !event.metaKey && actions[event.code];
    if (!action || document.querySelectorAll('[role=dialog]').length > 1) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener('keydown', listener, { capture: true });
    return () => window.removeEventListener('keydown', listener, { capture: true });
  }, []);
}

/** Names the key beside what it does. */
export function AltKey({ name }: { name: string }): ReactNode {
  return (
    <span className="caption" aria-hidden>
      {isMac ? '⌥' : 'Alt+'}
      {name}
    </span>
  );
}
