import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { Exact } from '../text/text';
import './long-text.css';

export const CODE_LINE_HEIGHT = 19;

interface Props {
  label: string;
  text: string;
  renderLine?: (line: string, index: number) => ReactNode;
}

/** Scrolls through text of any length. */
export function LongText({ label, text, renderLine = (line) => <Exact text={line} /> }: Props): ReactNode {
  const lines = useMemo(() => text.replace(/\n$/, '').split('\n'), [text]);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => CODE_LINE_HEIGHT,
    overscan: 20,
  });
  useEffect(() => {
    // So that Page Down works at once, unless the user is already in one of the dialog's fields.
    if (document.activeElement?.matches('body, [role=dialog]')) scroller.current?.focus();
  }, []);
  const items = virtualizer.getVirtualItems();
  return (
    <div ref={scroller} className="long-text code" role="group" aria-label={label} tabIndex={0}>
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: items[0]?.start }}>
        {items.map(({ index }) => (
          <div key={index} className="long-text-line" data-index={index} ref={virtualizer.measureElement}>
            {renderLine(lines[index] ?? '', index)}
          </div>
        ))}
      </div>
    </div>
  );
}
