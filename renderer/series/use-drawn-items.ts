import { defaultRangeExtractor, type Range } from '@tanstack/react-virtual';
import { useCallback, useRef } from 'react';

/**
 * Which items exist: those in sight, a few around them, and the pinned one. A drag of the scroll bar
 * leaps to a new page with each frame, and then only what is in sight is worth drawing.
 */
export function useDrawnItems(pinned: number): (range: Range) => number[] {
  const before = useRef<Range>(null);
  return useCallback(
    (range) => {
      const { startIndex, endIndex } = before.current ?? range;
      before.current = range;
      const leapt =
        range.startIndex > endIndex + range.overscan || range.endIndex < startIndex - range.overscan;
      const drawn = defaultRangeExtractor(leapt ? { ...range, overscan: 0 } : range);
      return [...new Set([...drawn, Math.min(pinned, range.count - 1)])].sort((a, b) => a - b);
    },
    [pinned],
  );
}
