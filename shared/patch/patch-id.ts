// The stable patch id of git-patch-id(1): a change's identity, blind to blanks, line numbers and the order of files.
import type { ByteString } from '../bytes';
import type { Codecs, HashAlgorithm } from '../codecs';
import { pathOf, sourcePathOf, type FilePatch } from './types';

const octal = (mode: number | null): string => (mode ?? 0).toString(8).padStart(6, '0');

function modeWords({ kind, oldMode, newMode }: FilePatch): string {
  if (kind === 'create') return `new file mode ${octal(newMode)}`;
  if (kind === 'delete') return `deleted file mode ${octal(oldMode)}`;
  return newMode === null || newMode === oldMode
    ? ''
    : `old mode ${octal(oldMode)} new mode ${octal(newMode)}`;
}

function essence(file: FilePatch): ByteString {
  const [before, after] = [`a/${sourcePathOf(file)}`, `b/${pathOf(file)}`];
  const names = `---${file.oldPath === null ? '/dev/null' : before}+++${file.newPath === null ? '/dev/null' : after}`;
  const lines = file.hunks.map(({ body }) => body.replace(/\n\\ [^\n]*/g, ''));
  const change = file.binary ? `${file.oldId}${file.newId}` : names + lines.join('');
  return `diff --git ${before} ${after}${modeWords(file)}${change}`.replace(/[ \t\r\n]+/g, '');
}

/** The files' digests are added up as numbers with the lowest byte first. Binary files need full blob ids. */
export function patchId(
  files: readonly FilePatch[],
  algorithm: HashAlgorithm,
  codecs: Pick<Codecs, 'hash'>,
): string {
  const reversed = (hex: string): string => (hex.match(/../g) ?? []).reverse().join('');
  const digits = algorithm === 'sha1' ? 40 : 64;
  const sum = files.reduce(
    (total, file) => total + BigInt(`0x${reversed(codecs.hash(algorithm, essence(file)))}`),
    0n,
  );
  return reversed(sum.toString(16).padStart(digits, '0').slice(-digits));
}
