// `git range-diff` compares commits, but an old revision may apply nowhere, and a list may have no
// repository at all. So each patch becomes a commit on files made up from its own hunks.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { isSafePath } from '../../../shared/apply/safe-path';
import { splitLines, type ByteString } from '../../../shared/bytes';
import { hunkHeading, hunkLines } from '../../../shared/patch/hunk';
import { FILE_MODE, storedMode, SUBMODULE_MODE } from '../../../shared/patch/modes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import type { PreparedPatch, PreparedSeries } from '../../../shared/series/prepared';
import { toText } from '../../../shared/utf8';
import { addCommit, placeholderIdentity } from '../../git/commit';
import { Draft } from '../../git/draft';
import { recordedAuthor } from '../../git/identity';
import { BY_FOLDER, openRepository } from '../../git/repository';
import { runGit } from '../../git/run';
import { Tree, type TreeEdit } from '../../git/tree';
import { firstReading } from './readings';

type Side = 'old' | 'new';

/** Git may cut a hunk otherwise than the mail did, and then shows this much of what is around it. */
const CONTEXT_LINES = 3;
const FILLER_MARK = ' \x01';

/** Lines that are the same on both sides, like no others, and indented so that none passes for a heading. */
function filler(name: ByteString, count: number): ByteString {
  return Array.from({ length: count }, (_, index) => `${FILLER_MARK}${name} ${index}\n`).join('');
}

function madeUpContent(file: FilePatch, side: Side): ByteString {
  if (file.binary) return `\0${side === 'old' ? file.oldId : file.newId}`;
  const name = pathOf(file);
  const other = side === 'old' ? 'added' : 'deleted';
  const stretches = file.hunks.map((hunk) => {
    const lines = hunkLines(hunk).filter(({ kind }) => kind !== other);
    const gap = filler(name, CONTEXT_LINES);
    const above = hunk.oldStart > 1 ? `${gap}${hunkHeading(hunk)}\n${gap}` : '';
    return above + lines.map(({ text }) => text).join('');
  });
  // Git sees a rename only where most of the file stays.
  const bulk = file.kind === 'rename' ? filler(name, 1 + 8 * (file.added + file.deleted)) : '';
  return bulk + stretches.join('');
}

function madeUpTree(draft: Draft, files: readonly FilePatch[], side: Side): Tree {
  const edits = files.flatMap((file): [ByteString, TreeEdit][] => {
    const name = side === 'new' ? file.newPath : file.kind === 'copy' ? pathOf(file) : file.oldPath;
    const mode = storedMode((side === 'new' ? file.newMode : null) ?? file.oldMode ?? FILE_MODE);
    if (name === null || !isSafePath(name, null)) return [];
    return [[name, { mode: mode === SUBMODULE_MODE ? FILE_MODE : mode, content: madeUpContent(file, side) }]];
  });
  return Tree.empty(draft).with(edits);
}

/** A range that holds the patches' commits and none of their made-up parents. Their dates give the order. */
async function draftRange(draft: Draft, patches: readonly PreparedPatch[]): Promise<string> {
  const scaffold = (tree: string, parents: string[]): string =>
    addCommit(draft, {
      tree,
      parents,
      author: placeholderIdentity,
      committer: placeholderIdentity,
      message: '',
    });
  const bases: string[] = [];
  const commits: string[] = [];
  for (const [index, patch] of patches.entries()) {
    const { files } = firstReading(patch, { directory: '', filters: [] });
    const committer = { ...placeholderIdentity, date: `${index + 1} +0000` };
    const author = await recordedAuthor({ ...committer, ...patch.author }).catch(() => committer);
    const base = scaffold(madeUpTree(draft, files, 'old').id, []);
    bases.push(base);
    commits.push(
      addCommit(draft, {
        tree: madeUpTree(draft, files, 'new').id,
        parents: [base],
        author,
        committer,
        message: patch.message,
      }),
    );
  }
  // Range-diff passes over merges, and the root makes sure that the tip is one.
  const root = scaffold(draft.emptyTree(), []);
  return [bases, commits]
    .map((parents) => scaffold(draft.emptyTree(), [root, ...new Set(parents)]))
    .join('..');
}

/** Each line of a patch is indented, and has the sign of the range-diff and then its own. */
function withoutFiller(output: ByteString): ByteString {
  const isFiller = (line: ByteString): boolean => line.startsWith(FILLER_MARK, '    ++'.length);
  return splitLines(output)
    .filter((line) => !isFiller(line))
    .join('');
}

/** What `git range-diff` prints for two revisions. Its commit ids are those of throwaway commits. */
export async function rangeDiff(revisions: readonly PreparedSeries[]): Promise<string> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'applique-range-'));
  try {
    await runGit(['init', '--quiet', '--bare', '--template='], { cwd: folder, env: BY_FOLDER });
    const repository = await openRepository(folder, { ...BY_FOLDER, GIT_DIR: folder });
    const draft = new Draft(repository);
    const ranges = await Promise.all(revisions.map(({ patches }) => draftRange(draft, patches)));
    await draft.store();
    const { stdout } = await repository.run(['range-diff', '--no-color', '--no-notes', ...ranges]);
    return toText(withoutFiller(stdout));
  } finally {
    await fs.rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
