import { toText } from '../../utf8';
import type { Harm } from './harm';
import type { Damage, Repair } from './repair';

const HARM_NAMES: Record<Harm, string> = {
  'lost-space': 'context lines that lost their leading space',
  'gained-space': 'context lines that gained a space',
  'lost-blank-line': 'dropped blank lines',
  'no-break-space': 'no-break spaces',
  wrapped: 'wrapped lines',
  'tabs-to-spaces': 'tabs turned to spaces',
  'trailing-space': 'changed whitespace at the ends of lines',
  'lost-cr': 'CRLF line ends that lost their CR',
  'other-whitespace': 'changed whitespace',
};

function named(harms: readonly Harm[]): string {
  return harms.map((harm) => HARM_NAMES[harm]).join(', ');
}

export function describeRepair({ path, harms, proof }: Repair): string {
  const reason =
    proof === 'blob-id'
      ? 'The result has the blob id that the patch names.'
      : 'Each hunk fits one place, and no added line is in doubt.';
  return `Repaired the diff of ${toText(path)}: ${named(harms)}. ${reason}`;
}

const OBSTACLES: Record<Damage['obstacle'], string> = {
  'several-matches': 'A hunk fits several places',
  'added-lines-in-doubt': 'Nothing proves what its added lines were',
  unreadable: 'Part of the patch fits nowhere',
};

export function describeDamage({ path, harms, obstacle }: Damage): string {
  return `The diff of ${toText(path)} seems damaged by a mail program: ${named(harms)}. ${OBSTACLES[obstacle]}, so it was not repaired. Ask for it again, sent with git send-email or as an attachment.`;
}
