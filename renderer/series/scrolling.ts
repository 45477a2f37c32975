// The occasions on which the page scrolls by itself.
import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import type { SeriesDetail } from '../../shared/api/inbox';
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

/** Where the reader was in the series that was open before. */
let left: { seriesId: string; subject: string | undefined } | null = null;

/** Going to another revision leads to the same patch in it. `onFollowing` gets its index, or -1. */
export function useSamePatch(
  series: SeriesDetail,
  items: Item[],
  current: number,
  onFollowing: (index: number) => void,
): void {
  const arrive = useEffectEvent(() => {
    if (left === null) return;
    const { seriesId, subject } = left;
    const isRevision = seriesId !== series.id && series.revisions.some(({ id }) => id === seriesId);
    onFollowing(
      isRevision && series.patchCount > 1
        ? items.findIndex(({ kind, chapter }) => kind === 'patch' && chapter?.patch.subject === subject)
        : -1,
    );
  });
  useEffect(() => arrive(), []);
  const subject = items[current]?.chapter?.patch.subject;
  useEffect(() => {
    left = { seriesId: series.id, subject };
  }, [series.id, subject]);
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
