// Diffs and notes of any number of commits, each from one `git diff-tree`.
import { randomUUID } from 'node:crypto';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer } from '../platform/buffers';
import { GitFailure, runGit, startFailure, startGit, type GitPlace } from './run';

/** Left to itself, glibc hands git's heap back to the kernel after each commit, and asks for it again. */
const BULK_SETTINGS = {
  GIT_FLUSH: '0',
  MALLOC_TOP_PAD_: String(2 ** 24),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 26),
};

/**
 * What git prints for each commit. It echoes an input line that names no object, so a line that no
 * file can hold marks the end of each, even of one for which it prints nothing.
 */
function printedFor(
  place: GitPlace,
  ids: readonly string[],
  options: readonly string[],
  onEach: (done: number) => void = () => undefined,
): Promise<{ printed: ByteString[]; stderr: ByteString }> {
  const args = ['diff-tree', '--stdin', '--root', '-r', ...options];
  const mark = `mark-${randomUUID()}\n`;
  return new Promise((resolve, reject) => {
    const child = startGit(args, { ...place, env: { ...place.env, ...BULK_SETTINGS } });
    const printed: ByteString[] = [];
    let settled = '';
    let unsure = '';
    let stderr = '';
    child.stdout.on('data', (chunk: Buffer) => {
      const pieces = (unsure + fromBuffer(chunk)).split(mark);
      const open = pieces.pop() ?? '';
      for (const piece of pieces) {
        onEach(printed.push(settled + piece));
        settled = '';
      }
      settled += open.slice(0, -mark.length);
      unsure = open.slice(-mark.length);
    });
    child.stderr.on('data', (chunk: Buffer) => (stderr += fromBuffer(chunk)));
    child.on('error', (error) => reject(startFailure(error, place.cwd)));
    child.on('close', (code) => {
      if (code === 0) resolve({ printed, stderr });
      else reject(new GitFailure(args, { code: code ?? 128, stdout: '', stderr }));
    });
    child.stdin.end(ids.map((id) => `${id}\n${mark}`).join(''));
  });
}

/** Each diff after its dividing line (`---` or blank); null where git shows nothing of the commit. */
export async function diffCommits(
  place: GitPlace,
  ids: readonly string[],
  options: readonly string[],
  onEach?: (done: number) => void,
): Promise<(ByteString | null)[]> {
  const { printed } = await printedFor(place, ids, ['--format=%H', ...options], onEach);
  return printed.map((text, index) => (text === '' ? null : text.slice((ids[index] ?? '').length + 1)));
}

/** Each commit's notes as `git log` shows them, from the blank line before their heading. */
export async function commitNotes(
  place: GitPlace,
  ids: readonly string[],
  options: readonly string[],
): Promise<{ notes: ByteString[]; warnings: ByteString }> {
  const { printed, stderr } = await printedFor(place, ids, [
    '--always',
    '--no-patch',
    '--pretty=short',
    ...options,
  ]);
  const notes = printed.map((text) => {
    const start = text.search(/\nNotes(?: \([^\n]*\))?:\n/);
    return start < 0 ? '' : text.slice(start);
  });
  return { notes, warnings: stderr };
}

export async function diffTrees(
  place: GitPlace,
  before: string,
  after: string,
  options: readonly string[],
): Promise<ByteString> {
  return (await runGit(['diff-tree', '-r', before, after, ...options], place)).stdout;
}
