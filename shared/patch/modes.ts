export const FILE_MODE = 0o100644;
export const EXECUTABLE_MODE = 0o100755;
export const SYMLINK_MODE = 0o120000;
export const SUBMODULE_MODE = 0o160000;
export const DIRECTORY_MODE = 0o40000;

export function typeOf(mode: number): number {
  return mode & 0o170000;
}

export function isSymlink(mode: number | null): boolean {
  return mode !== null && typeOf(mode) === SYMLINK_MODE;
}

export function isSubmodule(mode: number | null): boolean {
  return mode !== null && typeOf(mode) === SUBMODULE_MODE;
}

/** The mode that git stores for the one that a patch or the disk gives: 100664 becomes 100644. */
export function storedMode(mode: number): number {
  if (isSymlink(mode)) return SYMLINK_MODE;
  if (isSubmodule(mode) || typeOf(mode) === DIRECTORY_MODE) return SUBMODULE_MODE;
  return mode & 0o100 ? EXECUTABLE_MODE : FILE_MODE;
}

/** As a diff's header spells it. */
export function formatMode(mode: number | null): string {
  return (mode ?? 0).toString(8).padStart(6, '0');
}
