import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Note } from '../../shared/api/inbox';
import { Notice } from '../controls/notice';
import type { OpenSeries } from './open-series';

/** The card of the commit message already shows these, with the means to change them. */
const SHOWN_ELSEWHERE = ['trailer-added', 'trailer-left-out', 'message-edited'];

/** The diff below these is not the one in the mail, which nobody must overlook. */
const ALTER_THE_DIFF = ['whitespace-fixed', 'paths-left-out', 'diff-repaired'];

/** The notes on one patch. Reading the mail and trying it may both have made the same one. */
export function notesOn({ previewOf }: OpenSeries, patch: { id: string; notes: Note[] }): Note[] {
  const notes = [...patch.notes, ...(previewOf(patch.id)?.notes ?? [])].filter(
    ({ code }) => !SHOWN_ELSEWHERE.includes(code),
  );
  return [...new Map(notes.map((note) => [note.text, note])).values()];
}

export function Notes({ notes }: { notes: Note[] }): ReactNode {
  return notes.map(({ kind, code, text }, index) =>
    kind === 'warning' ? (
      <Notice key={index} tone="caution">
        <strong>Warning:</strong> {text}
      </Notice>
    ) : ALTER_THE_DIFF.includes(code) ? (
      <Notice key={index} tone="accent">
        {text}
      </Notice>
    ) : (
      <p key={index} className="change-note">
        <Info aria-hidden />
        {text}
      </p>
    ),
  );
}
