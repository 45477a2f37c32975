import { useState } from 'react';
import type { Answer, ConflictedFile } from '../../shared/api/resolution';
import { findConflicts, leftoverMarker } from '../../shared/conflict/markers';
import { attempt } from '../controls/toasts';
import { call } from '../service/calls';

export interface Answers {
  of: (file: ConflictedFile) => Answer;
  give: (answer: Answer) => void;
  /** Resolves once all that was given is on disk. */
  saved: () => Promise<void>;
}

/** Saves each answer at once. While one save is under way, only the latest for each file waits. */
function createSaver(seriesId: string): Pick<Answers, 'give' | 'saved'> {
  const waiting = new Map<string, Answer>();
  let last = Promise.resolve();

  async function saveWaiting(): Promise<void> {
    for (const answer of [...waiting.values()]) {
      await call('saveAnswer', { seriesId, answer });
      if (waiting.get(answer.key) === answer) waiting.delete(answer.key);
    }
  }

  // What failed to save is still waiting, so the next turn tries it again.
  const saved = (): Promise<void> => (last = last.then(saveWaiting, saveWaiting));
  return {
    saved,
    give(answer) {
      waiting.set(answer.key, answer);
      attempt(saved());
    },
  };
}

export function useAnswers(seriesId: string): Answers {
  const [saver] = useState(() => createSaver(seriesId));
  const [given, setGiven] = useState<Record<string, Answer>>({});
  return {
    of: ({ key, path, saved }) => given[key] ?? saved ?? { key, path, choice: null, edit: null },
    give(answer) {
      setGiven((before) => ({ ...before, [answer.key]: answer }));
      saver.give(answer);
    },
    saved: saver.saved,
  };
}

/** Markers that no longer make a whole conflict count as one. */
export function countLinesLeft({ editable }: ConflictedFile, { edit }: Answer): number {
  if (!editable) return 0;
  const text = edit?.text ?? editable.marked;
  const stray = leftoverMarker(text, editable.markerSize) === null ? 0 : 1;
  return Math.max(findConflicts(text, editable.markerSize).length, stray);
}

/** How many things in the file are not settled. */
export function countLeft(file: ConflictedFile, answer: Answer): number {
  return Number(file.choices.length > 0 && answer.choice === null) + countLinesLeft(file, answer);
}
