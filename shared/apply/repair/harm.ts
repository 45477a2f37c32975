import { trimEnd, type ByteString } from '../../bytes';

/** What mail programs do to a patch. */
export type Harm =
  | 'lost-space'
  | 'gained-space'
  | 'lost-blank-line'
  | 'no-break-space'
  | 'wrapped'
  | 'tabs-to-spaces'
  | 'trailing-space'
  | 'lost-cr'
  | 'other-whitespace';

/** In UTF-8, or in Latin-1 where the byte cannot be the tail of a UTF-8 character. */
const NO_BREAK_SPACE = /\xc2\xa0|(?<![\x80-\xff])\xa0+/g;

export function withPlainSpaces(text: ByteString): ByteString {
  return text.replace(NO_BREAK_SPACE, (run) => ' '.repeat(run.startsWith('\xc2') ? 1 : run.length));
}

/** What no such harm changes in a line. */
export function skeletonOf(text: ByteString): ByteString {
  return withPlainSpaces(text).replace(/[ \t\r\n]+/g, '');
}

function spacingHarm(mailed: ByteString, sound: ByteString): Harm {
  if (sound.includes('\t') && !mailed.includes('\t') && trimEnd(mailed) !== trimEnd(sound))
    return 'tabs-to-spaces';
  if (trimEnd(` ${mailed}`) === trimEnd(sound)) return 'lost-space';
  if (trimEnd(mailed) === trimEnd(` ${sound}`)) return 'gained-space';
  return trimEnd(mailed) === trimEnd(sound) ? 'trailing-space' : 'other-whitespace';
}

/** What turned a sound line of a hunk into the mailed one. Both have their sign, no LF, and one skeleton. */
export function harmsBetween(mailed: ByteString, sound: ByteString): Harm[] {
  const harms: Harm[] = [];
  let [got, wanted] = [mailed, sound];
  if (wanted.endsWith('\r') && !got.endsWith('\r')) {
    harms.push('lost-cr');
    wanted = wanted.slice(0, -1);
  }
  if (got !== wanted && withPlainSpaces(got) !== got) {
    harms.push('no-break-space');
    [got, wanted] = [withPlainSpaces(got), withPlainSpaces(wanted)];
  }
  // An empty line is a sound way to write empty context.
  if (got === wanted || (got === '' && wanted === ' ')) return harms;
  return [...harms, trimEnd(got) === '' ? 'trailing-space' : spacingHarm(got, wanted)];
}
