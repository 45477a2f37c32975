import type { ByteString } from '../bytes';
import type { FilePatch } from '../patch/types';

/** A tree as the plan reads it. Reading is synchronous, so fetch `needsOf` the patches first. */
export interface TreeView {
  /** DIRECTORY_MODE for a directory, null where there is nothing. */
  mode(path: ByteString): number | null;
  /** A file's bytes, a symlink's target or a submodule's commit id. Asked only where there is one. */
  read(path: ByteString): ByteString;
  /** The paths of all but directories below this directory, at any depth. Asked only of `needs.written`. */
  filesUnder(directory: ByteString): ByteString[];
  /** A blob that the repository has anyway; it lets a binary patch without data apply. */
  blob?(id: string): ByteString | null;
}

export interface Entry {
  /** One of the four that git stores. */
  mode: number;
  /** As `TreeView.read` gives it. */
  content: ByteString;
}

export interface Change {
  path: ByteString;
  /** Null removes the path. */
  entry: Entry | null;
}

/** All that planning can ask of a view. It may ask for the mode of any of these paths. */
export interface Needs {
  /** Paths whose content is read, if they exist. */
  read: Set<ByteString>;
  /** Paths that are written. Where one is a directory now, its files are listed. */
  written: Set<ByteString>;
  /** The directories that lead to either kind. */
  directories: Set<ByteString>;
  blobs: Set<string>;
}

/** `a/b` and `a` for `a/b/c`. */
export function leadingDirectories(path: ByteString): ByteString[] {
  const directories: ByteString[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1))
    directories.push(path.slice(0, end));
  return directories;
}

export function needsOf(files: Iterable<FilePatch>): Needs {
  const needs: Needs = { read: new Set(), written: new Set(), directories: new Set(), blobs: new Set() };
  const add = (paths: Set<ByteString>, path: ByteString | null): void => {
    if (path === null || paths.has(path)) return;
    paths.add(path);
    for (const directory of leadingDirectories(path)) needs.directories.add(directory);
  };
  for (const { oldPath, newPath, binary, newId } of files) {
    add(needs.read, oldPath);
    add(needs.written, newPath);
    if (binary && !binary.forward && newId && /^[0-9a-f]{40}([0-9a-f]{24})?$/.test(newId))
      needs.blobs.add(newId);
  }
  return needs;
}
