// The stable patch id of git-patch-id(1): a change's identity, blind to blanks, line numbers and the order of files.
import type { ByteString } from '../bytes';
import type { Codecs, HashAlgorithm } from '../codecs';
import { formatMode } from './modes';
import { pathOf, sourcePathOf, type FilePatch } from './types';

function modeWords({ kind, oldMode, newMode }: FilePatch): string {
  if (kind === 'create') return `new file mode ${formatMode(newMode)}`;
  if (kind === 'delete') return `deleted file mode ${formatMode(oldMode)}`;
  return newMode === null || newMode === oldMode
    ? ''
    : `old mode ${formatMode(oldMode)} new mode ${formatMode(newMode)}`;
}

function essence(file: FilePatch): ByteString {
  const [before, after] = [`a/${sourcePathOf(file)}`, `b/${pathOf(file)}`];
  const names = `---${file.oldPath === null ? '/dev/null' : before}+++${file.newPath === null ? '/dev/null' : after}`;
  const lines = file.hunks.map(({ body }) => body.replace(/\n\\ [^\n]*/g, ''));
  const change = file.binary ? `${file.oldId}${file.newId}` : names + lines.join('');
  return `diff --git ${before} ${after}${modeWords(file)}${change}`.replace(/[ \t\r\n]+/g, '');
}

/** The files' hex digests are added up as numbers with the lowest byte first, so their order does not count. */
export function sumOfDigests(digests: readonly string[], algorithm: HashAlgorithm): string {
  let sum = '';
  for (let at = 0, carry = 0; at < (algorithm === 'sha1' ? 40 : 64); at += 2, carry >>= 8) {
    for (const digest of digests) carry += parseInt(digest.slice(at, at + 2), 16);
    sum += (carry & 0xff).toString(16).padStart(2, '0');
  }
  return sum;
}

/** As format-patch works it out from a commit. Binary files need full blob ids. */
export function patchId(
  files: readonly FilePatch[],
  algorithm: HashAlgorithm,
  codecs: Pick<Codecs, 'hash'>,
): string {
  return sumOfDigests(
    files.map((file) => codecs.hash(algorithm, essence(file))),
    algorithm,
  );
}
