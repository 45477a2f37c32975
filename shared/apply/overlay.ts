import type { ByteString } from '../bytes';
import { DIRECTORY_MODE } from '../patch/modes';
import { leadingDirectories, type Change, type Entry, type TreeView } from './tree-view';

/** A tree with changes laid over it, so that a series is planned patch after patch in memory. */
export class Overlay implements TreeView {
  private readonly entries = new Map<ByteString, Entry | null>();
  /** For each directory, the files below it that the changes have written. */
  private readonly written = new Map<ByteString, Set<ByteString>>();

  constructor(private readonly base: TreeView) {}

  apply(changes: Iterable<Change>): void {
    for (const { path, entry } of changes) {
      const wasWritten = Boolean(this.entries.get(path));
      this.entries.set(path, entry);
      if (wasWritten === (entry !== null)) continue;
      for (const directory of leadingDirectories(path)) {
        const files = this.written.get(directory) ?? new Set();
        this.written.set(directory, files);
        if (entry) files.add(path);
        else files.delete(path);
      }
    }
  }

  /** The last state of every path that was changed. */
  changes(): Change[] {
    return Array.from(this.entries, ([path, entry]) => ({ path, entry }));
  }

  /** A directory that has lost all its files still counts as one; `filesUnder` tells. */
  mode(path: ByteString): number | null {
    const entry = this.entries.get(path);
    if (entry) return entry.mode;
    if (this.written.get(path)?.size) return DIRECTORY_MODE;
    return entry === null ? null : this.base.mode(path);
  }

  read(path: ByteString): ByteString {
    return this.entries.get(path)?.content ?? this.base.read(path);
  }

  filesUnder(directory: ByteString): ByteString[] {
    const before = this.base.mode(directory) === DIRECTORY_MODE ? this.base.filesUnder(directory) : [];
    return [...before.filter((path) => !this.entries.has(path)), ...(this.written.get(directory) ?? [])];
  }

  blob(id: string): ByteString | null {
    return this.base.blob?.(id) ?? null;
  }
}
