import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { readSavedFile, savedFileProblem, withoutCrlf } from '../../shared/mail/saved-file';
import { fromText } from '../../shared/utf8';

const TEXT = 'Subject: café\n\n---\ndiff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-old\n+new\n';
const CLEAN = fromText(TEXT);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const bytes = (buffer) => buffer.toString('latin1');
const coloured = (text) => text.replace(/^(?:diff|@@|[-+]).*/gm, '\x1b[32m$&\x1b[m');

test.each([
  [['byte-order-mark'], `\xef\xbb\xbf${CLEAN}`],
  [['wide-characters'], bytes(utf16(TEXT))],
  [['wide-characters'], bytes(utf16(TEXT).swap16())],
  [['wide-characters', 'byte-order-mark'], bytes(utf16(`\ufeff${TEXT}`).swap16())],
  [['cr-line-ends'], CLEAN.replaceAll('\n', '\r')],
  [['colour'], coloured(CLEAN)],
  [['gzip', 'no-last-newline'], bytes(gzipSync(TEXT.slice(0, -1)))],
])('a file saved with %j reads as the clean one', (forms, saved) => {
  expect(readSavedFile(saved, codecs)).toEqual({ ok: true, value: { bytes: CLEAN, forms } });
});

test('painted From lines are cleaned, though the diff is plain', () => {
  const painted = `\x1b[33mFrom x\x1b[0m\n${CLEAN}`;
  expect(readSavedFile(painted + painted, codecs).value.bytes).toBe(`From x\n${CLEAN}`.repeat(2));
});

test('files that were joined lose the mark at the start of each', () => {
  const marked = '\xef\xbb\xbfFrom x\n+\xef\xbb\xbfcontent\n';
  expect(readSavedFile(marked + marked, codecs).value.bytes).toBe(marked.slice(3).repeat(2));
});

test.each([
  CLEAN.replace('+new', '+\x1b[31mnew\x1b[m'),
  CLEAN.replace('+new', '+\xef\xbb\xbfnew\rline'),
  `${coloured('diff --git a/log b/log')}\n${CLEAN}`,
  CLEAN.replaceAll('\n', '\r\n'),
])('a file that git reads is left alone (%#)', (saved) => {
  expect(readSavedFile(saved, codecs).value).toEqual({ bytes: saved, forms: [] });
});

test.each([
  ['damaged or cut short', bytes(gzipSync(TEXT)).slice(0, -9)],
  ['looks like UTF-16LE', bytes(utf16(TEXT)).slice(0, -1)],
  ['declares latin1', bytes(utf16(`Content-Type: text/plain; charset=latin1\n${TEXT}`))],
  ['line 9 may belong', coloured(CLEAN.replace('+new', '+a \x1b[31mred\x1b[0m word'))],
  ['compressed with xz', '\xfd7zXZ\0\0'],
])('a doubtful file is refused with the cause: %s', (cause, saved) => {
  expect(savedFileProblem(readSavedFile(saved, codecs).failure, 'f.patch').message).toContain(cause);
});

test('CRLF is only taken for the work of an editor when every line has it', () => {
  expect(withoutCrlf('a\r\n+b\r\r\n')).toBe('a\n+b\r\n');
  expect(withoutCrlf('a\n+b\r\n')).toBeNull();
});
