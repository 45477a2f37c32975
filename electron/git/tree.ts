import type { ByteString } from '../../shared/bytes';
import { DIRECTORY_MODE, SUBMODULE_MODE } from '../../shared/patch/modes';
import {
  differingNames,
  directoryOf,
  editDirectory,
  findEntry,
  formatDirectory,
  listEntries,
  type Directory,
  type TreeEntry,
} from './directory';
import type { Draft } from './draft';
import type { GitObject } from './object-reader';

/** A file's new state: its content, or the id of a blob or of a submodule's commit. Null deletes it. */
export type TreeEdit = TreeEntry | { mode: number; content: ByteString } | null;

/** One file that differs between two trees. */
export interface TreeChange {
  path: ByteString;
  before: TreeEntry | null;
  after: TreeEntry | null;
}

/** A directory that edits reach. */
interface Touched {
  rows: Directory;
  edits: Map<ByteString, TreeEntry | null>;
  children: Map<ByteString, Touched>;
}

const isDirectory = (entry: TreeEntry | null): entry is TreeEntry => entry?.mode === DIRECTORY_MODE;

/**
 * A tree that never changes, and that reads only the directories it is asked about. `prefetch` the
 * paths first; `entry`, `content` and `with` then answer at once, here and in every tree made by `with`.
 */
export class Tree {
  constructor(
    readonly draft: Draft,
    readonly id: string,
  ) {}

  static empty(draft: Draft): Tree {
    return new Tree(draft, draft.emptyTree());
  }

  /** The tree of a commit's id, or the empty tree for null. */
  static async ofCommit(draft: Draft, commit: string | null): Promise<Tree> {
    if (commit === null) return Tree.empty(draft);
    const { bytes } = await draft.load(commit);
    const tree = new Tree(draft, bytes.slice('tree '.length, bytes.indexOf('\n')));
    await draft.load(tree.id);
    return tree;
  }

  /** Costs one round trip to git for each level of depth, however many paths there are. */
  async prefetch(paths: Iterable<ByteString>, depth: 'contents' | 'entries' = 'contents'): Promise<void> {
    let walks = [...new Set(paths)].map((path) => ({ names: path.split('/'), id: this.id }));
    const blobs = new Set<string>();
    for (let level = 0; walks.length > 0; level++) {
      await this.#loadAll(walks.map((walk) => walk.id));
      walks = walks.flatMap(({ names, id }) => {
        const entry = findEntry(this.#directory(id), names[level] ?? '');
        if (level + 1 < names.length) return isDirectory(entry) ? [{ names, id: entry.id }] : [];
        if (entry && entry.mode !== SUBMODULE_MODE && entry.mode !== DIRECTORY_MODE) blobs.add(entry.id);
        return [];
      });
    }
    if (depth === 'contents') await this.#loadAll(blobs);
  }

  /** A file, symlink, submodule or directory; null if there is none. */
  entry(path: ByteString): TreeEntry | null {
    let entry: TreeEntry | null = { mode: DIRECTORY_MODE, id: this.id };
    for (const name of path.split('/')) {
      if (!isDirectory(entry)) return null;
      entry = findEntry(this.#directory(entry.id), name);
    }
    return entry;
  }

  /** The bytes of a file, or the target of a symlink; null for anything else. */
  content(path: ByteString): ByteString | null {
    const entry = this.entry(path);
    if (!entry || entry.mode === DIRECTORY_MODE || entry.mode === SUBMODULE_MODE) return null;
    return this.#held(entry.id).bytes;
  }

  /** Makes `filesUnder` answer for this directory, and for any inside it. */
  async prefetchDirectory(path: ByteString): Promise<void> {
    const entry = this.entry(path);
    if (isDirectory(entry)) await Tree.empty(this.draft).changesTo(new Tree(this.draft, entry.id));
  }

  filesUnder(path: ByteString): ByteString[] {
    const files: ByteString[] = [];
    const waiting: [ByteString, TreeEntry | null][] = [[path, this.entry(path)]];
    for (const [name, entry] of waiting) {
      if (!isDirectory(entry)) files.push(name);
      else
        for (const [inner, child] of listEntries(this.#directory(entry.id)))
          waiting.push([`${name}/${inner}`, child]);
    }
    return files.filter((name) => name !== path);
  }

  /** Directories come and go as needed. The paths are trusted: the plan has checked them. */
  with(edits: Iterable<readonly [ByteString, TreeEdit]>): Tree {
    const root: Touched = { rows: this.#directory(this.id), edits: new Map(), children: new Map() };
    const parentsFirst = [root];
    for (const [path, edit] of edits) {
      const names = path.split('/');
      const fileName = names.pop() ?? '';
      const directory = names.reduce((parent, name) => this.#descend(parent, name, parentsFirst), root);
      if (edit && 'content' in edit) {
        const id = this.draft.add('blob', edit.content, findEntry(directory.rows, fileName)?.id);
        directory.edits.set(fileName, { mode: edit.mode, id });
      } else directory.edits.set(fileName, edit);
    }
    for (const directory of parentsFirst.reverse()) this.#settle(directory);
    return new Tree(this.draft, this.#add(root.rows));
  }

  /** Each file that differs, in order of path. Renames are not looked for. */
  async changesTo(other: Tree): Promise<TreeChange[]> {
    const changes: TreeChange[] = [];
    const root = (tree: Tree): TreeEntry => ({ mode: DIRECTORY_MODE, id: tree.id });
    let level: TreeChange[] = [{ path: '', before: root(this), after: root(other) }];
    while (level.length > 0) {
      const inner = await Promise.all(level.map((pair) => this.#compare(other, pair)));
      level = [];
      for (const change of inner.flat()) {
        const [before, after] = [change.before, change.after].map((one) => (isDirectory(one) ? null : one));
        if (before ?? after)
          changes.push({ path: change.path, before: before ?? null, after: after ?? null });
        if (isDirectory(change.before) || isDirectory(change.after))
          level.push({ ...change, path: `${change.path}/` });
      }
    }
    return changes.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  async #compare(other: Tree, { path, before, after }: TreeChange): Promise<TreeChange[]> {
    const rowsOf = async (tree: Tree, entry: TreeEntry | null): Promise<Directory> =>
      isDirectory(entry) ? directoryOf(await tree.draft.load(entry.id)) : [];
    const [ours, theirs] = await Promise.all([rowsOf(this, before), rowsOf(other, after)]);
    return [...differingNames(ours, theirs)].map((name) => ({
      path: path + name,
      before: findEntry(ours, name),
      after: findEntry(theirs, name),
    }));
  }

  #descend(parent: Touched, name: ByteString, parentsFirst: Touched[]): Touched {
    let child = parent.children.get(name);
    if (!child) {
      const entry = findEntry(parent.rows, name);
      child = {
        rows: isDirectory(entry) ? this.#directory(entry.id) : [],
        edits: new Map(),
        children: new Map(),
      };
      parent.children.set(name, child);
      parentsFirst.push(child);
    }
    return child;
  }

  /** Gives a directory its final rows, once its children have theirs. */
  #settle(directory: Touched): void {
    const { edits } = directory;
    for (const [name, { rows }] of directory.children) {
      if (rows.length > 0) edits.set(name, { mode: DIRECTORY_MODE, id: this.#add(rows) });
      // A file may be taking the place of the emptied directory.
      else if (!edits.has(name) && isDirectory(findEntry(directory.rows, name))) edits.set(name, null);
    }
    directory.rows = editDirectory(directory.rows, edits);
  }

  #add(rows: Directory): string {
    const id = this.draft.add('tree', formatDirectory(rows));
    directoryOf(this.#held(id), rows);
    return id;
  }

  async #loadAll(ids: Iterable<string>): Promise<void> {
    const missing = [...new Set(ids)].filter((id) => !this.draft.held(id));
    await Promise.all(missing.map((id) => this.draft.load(id)));
  }

  #held(id: string): GitObject {
    const object = this.draft.held(id);
    if (!object) throw new Error(`The object ${id} was used before its path was prefetched.`);
    return object;
  }

  #directory(id: string): Directory {
    return directoryOf(this.#held(id));
  }
}
