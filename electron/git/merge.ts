import type { ByteString } from '../../shared/bytes';
import { SUBMODULE_MODE } from '../../shared/patch/modes';
import { fail, ok, type Result } from '../../shared/result';
import { addCommit, placeholderIdentity as nobody } from './commit';
import type { TreeEntry } from './directory';
import { Draft } from './draft';
import { MergeQueue, runMerge, type MergeOutput, type MergeRun } from './merge-runs';
import type { Repository } from './repository';
import { Tree, type TreeEdit } from './tree';

/** A file that a patch changes, as its `index` line names it. */
export interface Preimage {
  path: ByteString;
  mode: number;
  /** Null where the patch changes only the name or the mode. */
  abbreviation: string | null;
}

/** The index stages of a path that did not merge; null where that side has no such file. */
export interface Conflict {
  path: ByteString;
  base: TreeEntry | null;
  ours: TreeEntry | null;
  theirs: TreeEntry | null;
}

export interface Merge {
  /** In the draft of `ours`, as are the blobs of all stages. Conflicted files hold markers. */
  tree: Tree;
  clean: boolean;
  conflicts: Conflict[];
  /** Git's own lines, such as `Auto-merging a.c`. */
  messages: ByteString;
}

export type MergeSides<Side> = Record<'base' | 'ours' | 'theirs', Side>;

/**
 * The tree that a patch was made against, as far as the patch tells: only the files that it changes.
 * It lives in a fork of the draft, with its paths prefetched. Fails with the first path whose blob is unknown.
 */
export async function fakeAncestor(
  ours: Tree,
  preimages: readonly Preimage[],
): Promise<Result<Tree, ByteString>> {
  const draft = ours.draft.fork();
  await ours.prefetch(preimages.map(({ path }) => path));
  const ids = await Promise.all(
    preimages.map(async ({ path, mode, abbreviation }) => {
      if (abbreviation === null) return ours.entry(path)?.id;
      if (mode !== SUBMODULE_MODE) return (await draft.findBlob(abbreviation))?.id;
      return abbreviation.length === ours.id.length ? abbreviation : undefined;
    }),
  );
  const edits: [ByteString, TreeEdit][] = [];
  for (const [index, { path, mode }] of preimages.entries()) {
    const id = ids[index];
    if (id === undefined) return fail(path);
    edits.push([path, { mode, id }]);
  }
  return ok(Tree.empty(draft).with(edits));
}

/** Before 2.40, merge-tree takes only commits and finds their base itself. */
function throwawayCommits(draft: Draft, trees: MergeSides<Tree>): MergeSides<string> {
  const commit = (side: keyof typeof trees, parents: string[]): string =>
    addCommit(draft, { tree: trees[side].id, parents, author: nobody, committer: nobody, message: side });
  const base = commit('base', []);
  return { base, ours: commit('ours', [base]), theirs: commit('theirs', [base]) };
}

function conflictsOf(records: ByteString[]): Conflict[] {
  const conflicts = new Map<ByteString, Conflict>();
  for (const record of records) {
    const tab = record.indexOf('\t');
    const [mode = '', id = '', stage] = record.slice(0, tab).split(' ');
    const path = record.slice(tab + 1);
    const conflict = conflicts.get(path) ?? { path, base: null, ours: null, theirs: null };
    conflict[stage === '1' ? 'base' : stage === '2' ? 'ours' : 'theirs'] = { mode: parseInt(mode, 8), id };
    conflicts.set(path, conflict);
  }
  return [...conflicts.values()];
}

/** Git names the sides by the throwaway commits, the base in short. */
function relabel(bytes: ByteString, commits: MergeSides<string>, labels: MergeSides<ByteString>): ByteString {
  return bytes.replace(/(?<=[ ~])[0-9a-f]{7,64}/g, (id) => {
    if (commits.base.startsWith(id)) return labels.base;
    return id === commits.ours ? labels.ours : id === commits.theirs ? labels.theirs : id;
  });
}

/** A fake ancestor lacks most files, so what looks like a renamed directory is none. */
const FOR_FAKE_ANCESTORS = ['merge.directoryRenames=false'];
const queues = new WeakMap<Repository, MergeQueue<Merge>>();

/**
 * Git's three-way merge, which follows renames, with nothing written to the repository. `base` and
 * `theirs` are in the draft of `ours` or in one fork of it. The labels go into markers and messages.
 */
export function mergeTrees(trees: MergeSides<Tree>, labels: MergeSides<ByteString>): Promise<Merge> {
  const throwaway = trees.theirs.draft.fork();
  const commits = throwawayCommits(throwaway, trees);
  const { repository } = throwaway;
  const queue = queues.get(repository) ?? new MergeQueue<Merge>(repository, FOR_FAKE_ANCESTORS);
  queues.set(repository, queue);
  return queue.run(runOf(trees.ours, throwaway, commits, labels));
}

/** Merges two commits of the repository on their real base. `tree` is that of `ours`. */
export function mergeCommits(
  tree: Tree,
  ours: string,
  theirs: string,
  labels: MergeSides<ByteString>,
): Promise<Merge> {
  return runMerge(tree.draft.repository, runOf(tree, tree.draft, { base: '', ours, theirs }, labels));
}

/** `draft` holds the commits. The result is carried over into the draft of `ours`. */
function runOf(
  ours: Tree,
  draft: Draft,
  commits: MergeSides<string>,
  labels: MergeSides<ByteString>,
): MergeRun<Merge> {
  // A file that is moved aside is named after its side.
  const pathLabels = {
    ...labels,
    ours: labels.ours.replace(/[/\\]/g, '_'),
    theirs: labels.theirs.replace(/[/\\]/g, '_'),
  };
  const rename = (path: ByteString): ByteString => relabel(path, commits, pathLabels);

  async function collect(
    { clean, treeId, stages, messages }: MergeOutput,
    scratch: Repository,
  ): Promise<Merge> {
    const conflicts = conflictsOf(stages);
    const conflicted = new Set(conflicts.map(({ path }) => path));
    const results = new Draft(scratch);

    async function carryOver(entry: TreeEntry | null, marked = false): Promise<TreeEntry | null> {
      if (!entry || entry.mode === SUBMODULE_MODE) return entry;
      const { bytes } = await results.load(entry.id);
      return { ...entry, id: ours.draft.add('blob', marked ? relabel(bytes, commits, labels) : bytes) };
    }

    const changes = await ours.changesTo(new Tree(results, treeId));
    const edits = await Promise.all(
      changes.map(
        async ({ path, after }) => [rename(path), await carryOver(after, conflicted.has(path))] as const,
      ),
    );
    await Promise.all(
      conflicts.flatMap((one) => [one.base, one.ours, one.theirs].map((stage) => carryOver(stage))),
    );
    return {
      tree: ours.with(edits),
      clean,
      conflicts: conflicts.map((conflict) => ({ ...conflict, path: rename(conflict.path) })),
      messages: relabel(messages, commits, labels),
    };
  }

  return {
    ours: commits.ours,
    theirs: commits.theirs,
    objects: draft.madeFor([commits.ours, commits.theirs]),
    collect,
  };
}
