// How the diff in a mail is read, and how else it may be read when it does not apply as it stands.
import type { Note } from '../../../shared/api/inbox';
import { isSelected, type PathFilter } from '../../../shared/apply/select';
import type { ByteString } from '../../../shared/bytes';
import { parsePatch } from '../../../shared/patch/parse';
import type { FilePatch, ParseFailure } from '../../../shared/patch/types';
import type { PreparedPatch } from '../../../shared/series/prepared';
import type { Tree } from '../../git/tree';

export interface Selection {
  directory: ByteString;
  filters: PathFilter[];
}

export interface ReadPatch {
  patch: PreparedPatch;
  /** The bytes that were parsed: those of the mail, unless a note says otherwise. */
  diff: ByteString;
  /** Those that the selection keeps. None if the diff cannot be read. */
  files: FilePatch[];
  leftOut: FilePatch[];
  failure: ParseFailure | null;
  notes: Note[];
}

function read(
  patch: PreparedPatch,
  diff: ByteString,
  notes: Note[],
  { directory, filters }: Selection,
): ReadPatch {
  const parsed = parsePatch(diff, { directory });
  const all = parsed.ok ? parsed.value : [];
  return {
    patch,
    diff,
    files: all.filter((file) => isSelected(file, filters)),
    leftOut: all.filter((file) => !isSelected(file, filters)),
    failure: parsed.ok ? null : parsed.failure,
    notes,
  };
}

export function firstReading(patch: PreparedPatch, selection: Selection): ReadPatch {
  // No diff program ends a header with CR, whatever the file's own line ends are.
  const header = /(?:^|\n)(?:diff --git |\+\+\+ )[^\n]*/.exec(patch.patch)?.[0];
  if (!header?.endsWith('\r')) return read(patch, patch.patch, [], selection);
  const note: Note = {
    kind: 'change',
    code: 'cr-dropped',
    text: 'Dropped the CR that the mail had gained on each line.',
  };
  return read(patch, patch.patch.replaceAll('\r\n', '\n'), [note], selection);
}

/** Mail cannot tell CRLF from LF unless it is encoded, so a patch to a CRLF file often arrives without its CRs. */
function withCrsOfTarget({ diff, files }: ReadPatch, tree: Tree): ByteString {
  let restored = '';
  let copied = 0;
  for (const { oldPath, hunks } of files) {
    const content = (oldPath !== null && tree.content(oldPath)) || '';
    if (
      !content.includes('\r\n') ||
      /(?<!\r)\n/.test(content) ||
      hunks.some(({ body }) => body.includes('\r'))
    )
      continue;
    for (const { text, body } of hunks) {
      const end = diff.indexOf(text, copied) + text.length;
      const lines = body.split('\n');
      const ended = (line: ByteString, index: number): ByteString =>
        line.startsWith('\\') || lines[index + 1]?.startsWith('\\') ? `${line}\n` : `${line || ' '}\r\n`;
      restored += diff.slice(copied, end - body.length) + lines.slice(0, -1).map(ended).join('');
      copied = end;
    }
  }
  return restored + diff.slice(copied);
}

/**
 * Repairs of a patch that does not apply to this tree, best first, each with notes that say what it
 * changed. The first that applies is taken, before any three-way merge.
 */
export function* otherReadings(first: ReadPatch, tree: Tree, selection: Selection): Generator<ReadPatch> {
  const diff = withCrsOfTarget(first, tree);
  const note: Note = {
    kind: 'change',
    code: 'cr-restored',
    text: 'Gave the patch the CRLF line ends of the file that it changes.',
  };
  if (diff !== first.diff) yield read(first.patch, diff, [...first.notes, note], selection);
}
