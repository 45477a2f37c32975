// The kinds of file that `am` reads, and how the ones that are not mail become mail.
import { isBlank, type ByteString } from '../bytes';
import { fail, ok, type Result } from '../result';
import { formatMailDate } from './date';
import { nextLine } from './headers';

export const PATCH_FORMATS = ['mbox', 'mboxrd', 'stgit', 'stgit-series', 'hg'] as const;
export type PatchFormat = (typeof PATCH_FORMATS)[number];

/** Each line without its LF, and where the next begins. */
function* linesOf(bytes: ByteString): Generator<[ByteString, number], undefined> {
  for (let start = 0; start < bytes.length;) {
    const end = nextLine(bytes, start);
    yield [bytes.slice(start, end).replace(/\n$/, ''), end];
    start = end;
  }
  return undefined;
}

function startsWithHeaders(bytes: ByteString): boolean {
  for (const [line] of linesOf(bytes)) {
    if (line === '' || line === '\r') break;
    if (!/^(?:[ \t]|[!-9;-~]+:)/.test(line)) return false;
  }
  return true;
}

export function detectFormat(bytes: ByteString): PatchFormat | null {
  const start = bytes.search(/[^\r\n]/);
  if (start < 0) return null;
  const [first = '', second = '', third = ''] = bytes.slice(start).split(/\r?\n/, 3);
  if (/^From:? /.test(first)) return 'mbox';
  if (first.startsWith('# This series applies on GIT commit')) return 'stgit-series';
  if (first === '# HG changeset patch') return 'hg';
  if (second === '' && /^(?:From|Author|Date):/.test(third)) return 'stgit';
  return startsWithHeaders(bytes) ? 'mbox' : null;
}

/** The file names in an StGit series file. */
export function stgitSeries(bytes: ByteString): ByteString[] {
  return [...linesOf(bytes)].map(([line]) => line).filter((line) => !line.startsWith('#'));
}

/** An StGit patch has its subject, its From and Date lines, then its message. */
export function stgitToMail(bytes: ByteString): ByteString {
  let headers = '';
  let hasSubject = false;
  for (const [line, end] of linesOf(bytes)) {
    if (isBlank(line)) continue;
    if (/^(?:Author:|From|Date)/.test(line)) {
      headers += `${line.replace(/^Author:/, 'From:')}\n`;
      continue;
    }
    if (hasSubject) return `${headers}\n${line}\n${bytes.slice(end)}`;
    headers += `Subject: ${line}\n`;
    hasSubject = true;
  }
  return headers;
}

/** Mercurial gives seconds since 1970, then the zone in seconds west of Greenwich. */
function hgDate(text: ByteString): ByteString | null {
  const [, seconds, west] = /^ *(\d{1,12}) +([-+]?\d{1,6})$/.exec(text) ?? [];
  return seconds
    ? formatMailDate({ seconds: Number(seconds), offset: -Math.trunc(Number(west) / 60) })
    : null;
}

export function hgToMail(bytes: ByteString): Result<ByteString, { kind: 'bad-date' }> {
  let headers = '';
  for (const [line, end] of linesOf(bytes)) {
    if (!line.startsWith('# ')) return ok(`${headers}\n${line}\n${bytes.slice(end)}`);
    if (line.startsWith('# User ')) headers += `From: ${line.slice('# User '.length)}\n`;
    if (line.startsWith('# Date ')) {
      const date = hgDate(line.slice('# Date '.length));
      if (date === null) return fail({ kind: 'bad-date' });
      headers += `Date: ${date}\n`;
    }
  }
  return ok(headers);
}
