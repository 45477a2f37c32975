import type { ByteString } from '../bytes';
import { isSymlink } from '../patch/modes';

/** Code points that HFS+ leaves out when it compares names, in UTF-8. */
const HFS_IGNORED = /\xe2\x80[\x8c-\x8f\xaa-\xae]|\xe2\x81[\xaa-\xaf]|\xef\xbb\xbf/g;

// NTFS drops final dots and spaces, reads `:` as the start of a stream's name, and has 8.3 aliases.
const GIT_DIRECTORY = /^(?:\.git|git~1)[. ]*(?::|$)/i;
const GITMODULES =
  /^(?:\.gitmodules|gitmod~[1-4]|(?=[^.: ]{8}(?![^.: ]))(?:gi7eba|gi7eb|gi7e|gi7|gi|g|)~[1-9]\d*)[. ]*(?::|$)/i;

/**
 * Whether a path stays inside the work tree and out of git's own files, on every system: a commit
 * made here is checked out elsewhere.
 */
export function isSafePath(path: ByteString, mode: number | null): boolean {
  if (/^\/|\/\/|\/$|^$|\0|(?:^|\/)\.(?:\/|$)/.test(path)) return false;
  return path
    .replace(HFS_IGNORED, '')
    .split(/[/\\]/)
    .every(
      (name) => name !== '..' && !GIT_DIRECTORY.test(name) && !(isSymlink(mode) && GITMODULES.test(name)),
    );
}
