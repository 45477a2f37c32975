// Why a patch cannot be read or applied, in our own words, for the window and `take`.
import { MAX_INFLATED_SIZE } from '../limits';
import { pathOf, sourcePathOf, type ParseFailure } from '../patch/types';
import { toText } from '../utf8';
import { causeTexts, parseFailureText } from './git-wording';
import type { FileFailure } from './outcome';

export function describeParseFailure(failure: ParseFailure): string {
  if (failure.kind === 'corrupt-hunk')
    return `The diff is damaged or cut short at its line ${failure.line}: the hunk does not have the lines that it announces.`;
  return `The diff cannot be read: ${toText(parseFailureText(failure))}.`;
}

export function describeFailure({ patch, cause, hunks }: FileFailure): string {
  const source = toText(sourcePathOf(patch));
  const target = toText(pathOf(patch));
  switch (cause.kind) {
    case 'hunk': {
      const index = hunks.findIndex((hunk) => !hunk.placed);
      return `Hunk ${index + 1} of ${source} does not match the file (expected at line ${patch.hunks[index]?.oldStart}).`;
    }
    case 'missing':
      return `${source} does not exist.`;
    case 'exists':
      return `${target} is to be created, but exists already.`;
    case 'gone':
      return `${source} is changed after the same patch has renamed or deleted it.`;
    case 'wrong-type':
      return `${source} is not the kind of file (plain file, symlink or submodule) that the patch expects.`;
    case 'leaves-content':
      return `${source} is to be deleted, but holds more than the patch removes.`;
    case 'unsafe-path':
      return `The path ${toText(cause.path)} is refused: it leads out of the work tree or into git's own files.`;
    case 'beyond-symlink':
      return `The path ${target} is refused: it leads through a symlink.`;
    case 'file-and-directory':
      return `${target} and ${toText(cause.other)} cannot both exist: one is a file where the other needs a directory.`;
    case 'binary-other-content':
      return `The binary file ${source} is not the one that the patch was made from.`;
    case 'binary-too-large':
      return `With ${target}, the binary files come to more than ${MAX_INFLATED_SIZE >> 20} MiB, which is the limit.`;
    case 'binary-short-ids':
    case 'binary-without-data':
      return `The patch says that the binary file ${source} changes, but does not hold its content.`;
    default:
      return `${source} cannot be patched: ${toText(causeTexts(cause, patch)[0] ?? '')}.`;
  }
}
