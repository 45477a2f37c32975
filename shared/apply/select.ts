import type { ByteString } from '../bytes';
import { pathOf, type FilePatch } from '../patch/types';
import { matchesGlob } from './glob';

/** One `--include` or `--exclude`. */
export interface PathFilter {
  include: boolean;
  pattern: ByteString;
}

/** The first filter that matches decides. Paths outside `prefix`, the current directory, are left out. */
export function isSelected(
  file: FilePatch,
  filters: readonly PathFilter[],
  prefix: ByteString = '',
): boolean {
  const path = pathOf(file);
  if (!path.startsWith(prefix) || path === prefix) return prefix === '';
  const decisive = filters.find(({ pattern }) => matchesGlob(pattern, path));
  return decisive ? decisive.include : !filters.some(({ include }) => include);
}
