// What Appliqué keeps in a repository's git folder, so that recovery and Undo need nothing else.
import fs from 'node:fs';
import path from 'node:path';
import type { SeriesState } from '../../../shared/api/inbox';
import type { Landing } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import { shortName } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { WrittenFiles } from '../../git/restore';

const FORMAT = 1;

/** One landing, as the history holds it. */
export interface LandingRecord {
  id: string;
  kind: 'series' | 'new-branch' | 'merge';
  seriesId: string;
  subject: string;
  /** The branch's full name, or HEAD where that was detached. */
  ref: string;
  /** The work tree in which it was made, which says whose HEAD is meant. */
  folder: string;
  /** Null where the branch did not exist or had no commit. */
  from: string | null;
  to: string;
  landedAt: number;
  commits: Landing['commits'];
  /** The state that Undo gives the series back; null if it is not in the user's store. */
  earlierState: SeriesState | null;
  undone: boolean;
}

/** Written before anything that the user can see changes, and removed when all is in step again. */
export interface Journal {
  /** The work tree that is being updated, if the branch is checked out. */
  workTree: string | null;
  isUndo: boolean;
  files: WrittenFiles;
  /** What the history gains if the branch moves. Null until the commits exist. */
  record: LandingRecord | null;
}

export function recordsPath({ layout }: Repository, ...names: string[]): string {
  return path.join(layout.commonDir, 'applique', ...names);
}

/** Null for what a crash or a full disk cut short. */
function decode<Value>(json: string, file: string): Value | null {
  let value: (Value & { format?: unknown }) | null;
  try {
    value = JSON.parse(json) as typeof value;
  } catch {
    return null;
  }
  if (typeof value?.format !== 'number') return null;
  if (value.format <= FORMAT) return value;
  throw new Refusal({
    code: 'newer-format',
    message: `${file} was written by a newer Appliqué.`,
    next: 'Upgrade Appliqué to go on in this repository.',
  });
}

function writeDurably(file: string, flags: 'w' | 'a', value: object): void {
  const descriptor = fs.openSync(file, flags);
  try {
    // The newline goes first, so that a line that was cut short does not spoil the next.
    fs.writeFileSync(descriptor, `\n${JSON.stringify({ ...value, format: FORMAT })}`);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Null if the file is not there. */
export function readRecord<Value>(file: string): Value | null {
  return fs.existsSync(file) ? decode<Value>(fs.readFileSync(file, 'utf8'), file) : null;
}

/** After a crash the file is the old one or the new, whole. */
export function replaceRecord(file: string, value: object): void {
  writeDurably(`${file}.new`, 'w', value);
  fs.renameSync(`${file}.new`, file);
}

export function hasJournal(repository: Repository): boolean {
  return fs.existsSync(recordsPath(repository, 'journal.json'));
}

export function readJournal(repository: Repository): (Journal & { writtenAt: number }) | null {
  if (!hasJournal(repository)) return null;
  const file = recordsPath(repository, 'journal.json');
  const journal = readRecord<Journal>(file);
  if (journal) return { ...journal, writtenAt: fs.statSync(file).mtimeMs };
  throw new Refusal({
    code: 'damaged-journal',
    message: `A landing was interrupted, and its journal ${file} is damaged.`,
    next: 'Check the branch with `git status` and `git reflog`, then delete that file.',
  });
}

export function writeJournal(repository: Repository, journal: Journal): void {
  replaceRecord(recordsPath(repository, 'journal.json'), journal);
}

export function removeJournal(repository: Repository): void {
  fs.rmSync(recordsPath(repository, 'journal.json'), { force: true });
}

/** Newest first. The file only grows: a later line for the same landing replaces the earlier. */
export function readHistory(repository: Repository): LandingRecord[] {
  const file = recordsPath(repository, 'history.jsonl');
  const records = new Map<string, LandingRecord>();
  for (const line of fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : []) {
    const record = line === '' ? null : decode<LandingRecord>(line, file);
    if (record) records.set(record.id, record);
  }
  return [...records.values()].reverse();
}

export function addToHistory(repository: Repository, record: LandingRecord): void {
  writeDurably(recordsPath(repository, 'history.jsonl'), 'a', record);
}

export function branchOf({ ref }: Pick<LandingRecord, 'ref'>): string {
  return shortName(ref);
}

export function landingOf(record: LandingRecord, repositoryId: string): Landing {
  const { id, kind, seriesId, subject, landedAt, commits, undone } = record;
  return { id, kind, repositoryId, seriesId, subject, branch: branchOf(record), landedAt, commits, undone };
}
