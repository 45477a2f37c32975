// The two occasions on which the page scrolls by itself.
import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import type { LandingPreview } from '../../shared/api/landing';
import { successorOf, type Item } from './outline';

/** Switching to side by side, or back from the whole file, cuts the page anew under the reader. */
export function useKeptPlace(items: Item[], current: number, scrollTo: (index: number) => void): void {
  const before = useRef(items);
  const keep = useEffectEvent(() => {
    const top = before.current[current];
    before.current = items;
    if (!top || items[current]?.key === top.key) return;
    const successor = items.find(({ key }) => key === top.key) ?? successorOf(top, items);
    if (successor) scrollTo(items.indexOf(successor));
  });
  useLayoutEffect(() => keep(), [items]);
}

/** Not for a landing that was already there when the series was opened. */
export function useWhenLanded(preview: LandingPreview | null | undefined, onLanded: () => void): void {
  const landingId = preview ? (preview.landing?.id ?? null) : undefined;
  const before = useRef(landingId);
  const tell = useEffectEvent(onLanded);
  useEffect(() => {
    if (landingId && before.current !== undefined && landingId !== before.current) tell();
    before.current = landingId;
  }, [landingId]);
}
