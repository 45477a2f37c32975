// What the user made of each conflict, read back from the file that they edited.
import { diffArrays } from 'diff';
import { splitLines } from '../bytes';
import { findConflicts, leftoverMarker, type MarkedConflict } from './markers';

/** A file rewritten beyond this many lines tells little about its conflicts, and would cost much to compare. */
const MOST_EDITS = 2000;

export interface Recalled {
  ours: string;
  theirs: string;
  result: string;
}

/** `marked` is the text that the user was given, and `edited` what they made of it. */
export function recall(marked: string, edited: string, markerSize: number): Recalled[] {
  // Each conflict becomes one item that matches no line, so whatever took its place shows as added beside it.
  const items: (string | MarkedConflict)[][] = [];
  let at = 0;
  for (const conflict of findConflicts(marked, markerSize)) {
    items.push(splitLines(marked.slice(at, conflict.from)), [conflict]);
    at = conflict.to;
  }
  items.push(splitLines(marked.slice(at)));
  const changes = diffArrays(items.flat(), splitLines(edited), { maxEditLength: MOST_EDITS }) ?? [];
  return changes.flatMap(({ removed, value: [conflict, ...others] }, index) => {
    // If settled lines went with it, what stands in their place is more than its resolution.
    if (!removed || typeof conflict !== 'object' || others.length > 0) return [];
    const next = changes[index + 1];
    const result = next?.added ? next.value.filter((line) => typeof line === 'string').join('') : '';
    return leftoverMarker(result, markerSize) === null
      ? { ours: conflict.ours, theirs: conflict.theirs, result }
      : [];
  });
}
