// The user's work on one series' conflicts, kept in the repository's git folder.
import fs from 'node:fs';
import path from 'node:path';
import type { Answer } from '../../../shared/api/resolution';
import type { Repository } from '../../git/repository';
import { codecs } from '../../platform/codecs';
import { fromText } from '../../../shared/utf8';
import { readRecord, recordsPath, replaceRecord, type LandingRecord } from '../landing/records';

/** How many series are searched for an earlier resolution. */
const MOST_RECALLED = 100;

export interface Handover extends Pick<
  LandingRecord,
  'subject' | 'ref' | 'folder' | 'from' | 'earlierState'
> {
  mails: { subject: string; messageId: string | null }[];
}

export interface Sheet {
  /** By the file's key, so an answer holds for as long as both sides of that file stay the same. */
  answers: Record<string, Answer>;
  /** By patch id: `skip`, or the digest of the answers that the user continued with. */
  decisions: Record<string, string>;
  /** Set while the series is with `git am` in the user's checkout. */
  handover: Handover | null;
}

function fileOf(repository: Repository, seriesId: string): string {
  return recordsPath(repository, 'resolutions', `${codecs.hash('sha1', fromText(seriesId))}.json`);
}

export function readSheet(repository: Repository, seriesId: string): Sheet {
  return readRecord<Sheet>(fileOf(repository, seriesId)) ?? { answers: {}, decisions: {}, handover: null };
}

export function changeSheet(
  repository: Repository,
  seriesId: string,
  change: (sheet: Sheet) => unknown,
): void {
  const sheet = readSheet(repository, seriesId);
  change(sheet);
  const file = fileOf(repository, seriesId);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  replaceRecord(file, sheet);
}

export function removeSheet(repository: Repository, seriesId: string): void {
  fs.rmSync(fileOf(repository, seriesId), { force: true });
}

/** The answers given lately for any series, newest first. */
export function recentAnswers(repository: Repository): Answer[] {
  const folder = recordsPath(repository, 'resolutions');
  return (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
    .filter((name) => name.endsWith('.json'))
    .map((name) => ({ file: path.join(folder, name), time: fs.statSync(path.join(folder, name)).mtimeMs }))
    .sort((a, b) => b.time - a.time)
    .slice(0, MOST_RECALLED)
    .flatMap(({ file }) => Object.values(readRecord<Sheet>(file)?.answers ?? {}).reverse());
}
