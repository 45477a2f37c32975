import { ChevronDown, ChevronUp, TextSearch, X } from 'lucide-react';
import {
  useDeferredValue,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
} from 'react';
import { useCommand } from '../commands/registry';
import { IconButton } from '../controls/button';
import { formatNumber } from '../format/words';
import { drawnMatches, findMatches, MAX_MATCHES, patternOf, type Match } from './finding';
import { useOpenSeries } from './open-series';
import type { Item } from './outline';

interface Props {
  items: Item[];
  scroller: RefObject<HTMLElement | null>;
  /** Has the item drawn, wherever it is. */
  onNeed: (key: string) => void;
  onClose: () => void;
}

/** A browser without highlights still scrolls to the match. */
function paint(name: string, ranges: Range[]): void {
  if ('highlights' in CSS) CSS.highlights.set(name, new Highlight(...ranges.slice(0, MAX_MATCHES)));
}

/** Keeps the matches painted as items come and go, and brings the current one into sight once. */
function showMatches(scroller: HTMLElement, pattern: RegExp, { key, nth }: Match): () => void {
  let arrived = false;
  function repaint(): void {
    const item = [...scroller.querySelectorAll<HTMLElement>('.reader-item')].find(
      ({ dataset }) => dataset.key === key,
    );
    const current = item
      ? drawnMatches(item, pattern)
          .slice(0, nth + 1)
          .at(-1)
      : undefined;
    paint('match', drawnMatches(scroller, pattern));
    paint('current-match', current ? [current] : []);
    if (!item || arrived) return;
    arrived = true;
    const top = (current ?? item).getBoundingClientRect().top - scroller.getBoundingClientRect().top;
    if (top < 0 || top > scroller.clientHeight * 0.9)
      scroller.scrollBy({ top: top - scroller.clientHeight / 3 });
  }
  const observer = new MutationObserver(repaint);
  observer.observe(scroller, { childList: true, subtree: true });
  repaint();
  return () => {
    observer.disconnect();
    paint('match', []);
    paint('current-match', []);
  };
}

export function FindBar({ items, scroller, onNeed, onClose }: Props): ReactNode {
  const cover = useOpenSeries().series.cover?.text ?? '';
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [cursor, setCursor] = useState(0);
  const text = useDeferredValue(typed);
  const matches = useMemo(
    () => (text === '' ? [] : findMatches(items, cover, patternOf(text))),
    [items, cover, text],
  );
  const position = Math.min(cursor, matches.length - 1);
  const { key, nth = 0 } = matches[position] ?? {};
  const step = (distance: number): void =>
    setCursor((position + distance + matches.length) % (matches.length || 1));

  const need = useEffectEvent(onNeed);
  useEffect(() => {
    if (key === undefined || !scroller.current) return undefined;
    need(key);
    return showMatches(scroller.current, patternOf(text), { key, nth });
  }, [scroller, text, key, nth]);
  useCommand('find', () => input.current?.select());

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') step(event.shiftKey ? -1 : 1);
    else if (event.key === 'Escape') onClose();
  }

  return (
    <div className="reader-bar find-bar row">
      <TextSearch aria-hidden className="faint" />
      <input
        ref={input}
        autoFocus
        className="grow"
        aria-label="Find in this series"
        placeholder="Find in messages, diffs and replies"
        spellCheck={false}
        maxLength={500}
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          setCursor(0);
        }}
        onKeyDown={onKeyDown}
      />
      <span className="faint" role="status">
        {text !== '' &&
          (position < 0
            ? 'Not found'
            : `${formatNumber(position + 1)} of ${formatNumber(matches.length)}${matches.length === MAX_MATCHES ? '+' : ''}`)}
      </span>
      <IconButton label="Previous match" icon={ChevronUp} onPress={() => step(-1)} />
      <IconButton label="Next match" icon={ChevronDown} onPress={() => step(1)} />
      <IconButton label="Stop finding" icon={X} onPress={onClose} />
    </div>
  );
}
