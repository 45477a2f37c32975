import type { ReactNode } from 'react';
import type { Note } from '../../shared/api/inbox';
import { Notice } from '../controls/notice';
import type { OpenSeries } from './open-series';

/** The notes on one patch. Reading the mail and trying it may both have made the same one. */
export function notesOn({ previewOf }: OpenSeries, patch: { id: string; notes: Note[] }): Note[] {
  const notes = [...patch.notes, ...(previewOf(patch.id)?.notes ?? [])];
  return [...new Map(notes.map((note) => [note.text, note])).values()];
}

export function Notes({ notes }: { notes: Note[] }): ReactNode {
  return notes.map(({ kind, text }, index) => (
    <Notice key={index} tone={kind === 'warning' ? 'caution' : 'neutral'}>
      {kind === 'warning' && <strong>Warning: </strong>}
      {text}
    </Notice>
  ));
}
