// The file cannot vouch for added lines. These are the readings that a blob id can choose among.
import type { ByteString } from '../../bytes';
import { withPlainSpaces, type Harm } from './harm';

export interface Reading {
  /** An added line from its pieces, without sign and LF. */
  restore: (pieces: readonly ByteString[]) => ByteString;
  harms: Harm[];
}

type Choice = [harm: Harm | null, undo: (text: ByteString) => ByteString];

const AS_MAILED: Choice = [null, (text) => text];

/** A tab became this many spaces. */
function fromRuns(width: number, runs: RegExp): Choice {
  return ['tabs-to-spaces', (text) => text.replace(runs, (run) => run.replaceAll(' '.repeat(width), '\t'))];
}

/** A tab became the spaces up to the next stop, on a screen whose first column held the sign. */
function fromStops(width: number, runs: RegExp): Choice {
  const undo = (run: ByteString, at: number): ByteString => {
    const end = at + 1 + run.length;
    const tabs = Math.floor(end / width) - Math.floor((at + 1) / width);
    return tabs > 0 ? '\t'.repeat(tabs) + ' '.repeat(end % width) : run;
  };
  return ['tabs-to-spaces', (text) => text.replace(runs, undo)];
}

const RETABBINGS = [
  ...[/^ +/g, /^ +| {2,}/g].flatMap((runs) =>
    [8, 4, 2, 3, 1].flatMap((width) => [fromRuns(width, runs), fromStops(width, runs)]),
  ),
  fromStops(8, / +/g),
];

/** The likeliest comes first: the lines as mailed, with CRs if `crlf`. */
export function* readingsOf(added: readonly (readonly ByteString[])[], crlf: boolean): Generator<Reading> {
  const whole = added.flat().join('\n');
  const plain = withPlainSpaces(whole);
  const withCr: Choice = ['lost-cr', (text) => (text.endsWith('\r') ? text : `${text}\r`)];
  const joints = added.some((pieces) => pieces.length > 1) ? [' ', ''] : [''];
  const spaces: Choice[] = plain === whole ? [AS_MAILED] : [AS_MAILED, ['no-break-space', withPlainSpaces]];
  const tabs = !plain.includes('\t') && plain.includes(' ') ? [AS_MAILED, ...RETABBINGS] : [AS_MAILED];
  for (const ending of crlf ? [withCr, AS_MAILED] : [AS_MAILED, withCr])
    for (const tab of tabs)
      for (const space of spaces)
        for (const joint of joints) {
          const choices = [space, tab, ending];
          yield {
            restore: (pieces) => choices.reduce((text, [, undo]) => undo(text), pieces.join(joint)),
            harms: choices.flatMap(([harm]) => harm ?? []),
          };
        }
}

/** Those of the patch's harms that may have altered this added line. */
export function doubtsAbout(pieces: readonly ByteString[], harms: ReadonlySet<Harm>): Harm[] {
  const text = pieces.join(' ');
  const plain = withPlainSpaces(text);
  // A tab just before a tab stop became a single space. The sign was in the first column.
  const spaced = /^ | {2}/.test(plain) || [...plain].some((byte, at) => byte === ' ' && at % 8 === 6);
  const reach: [Harm, boolean][] = [
    ['wrapped', pieces.length > 1],
    ['no-break-space', plain !== text],
    ['tabs-to-spaces', spaced],
    ['other-whitespace', plain !== ''],
  ];
  return reach.flatMap(([harm, reaches]) => (reaches && harms.has(harm) ? [harm] : []));
}
