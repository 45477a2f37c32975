import { eastAsianWidth } from 'get-east-asian-width';
import { isAscii, type ByteString } from '../../bytes';
import { isUtf8, toText } from '../../utf8';

export const FOLD_COLUMN = 78;

const COLOUR_CODE = /\x1b\[[0-9;]*m/g;
const CONTROL = /\p{Cc}/u;
/** Marks, format characters other than the soft hyphen, and Hangul vowels and finals. */
const ZERO_WIDTH = /(?!\xad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;

/** Terminal columns, as git counts them: a control character takes one away. */
function columnsOf(word: ByteString): number {
  if (isAscii(word) && !CONTROL.test(word)) return word.length;
  let columns = 0;
  for (const character of toText(word)) {
    if (CONTROL.test(character)) columns--;
    else if (!ZERO_WIDTH.test(character)) columns += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return columns;
}

/** Folds header text at blanks, on a line of which `used` columns are taken. No word is ever split. */
export function fold(text: ByteString, used: number): ByteString {
  const count = isUtf8(text) ? columnsOf : (word: ByteString): number => word.length;
  const measure = (word: ByteString): number => count(word.replace(COLOUR_CODE, ''));
  const pieces = text.split(/([ \t\r\n])/);
  let folded = '';
  let column = used;
  for (let index = 0; index < pieces.length; index += 2) {
    let word = pieces[index] ?? '';
    const gap = pieces[index - 1] ?? '';
    // A line break in the text stays one unless a letter or digit follows it.
    const kept = gap === '\n' && !/^[A-Za-z0-9]/.test(word);
    if (gap === '\n' && !kept) folded += ' ';
    column = (gap === '\t' ? column | 7 : column) + gap.length + measure(word);
    if (!kept && column <= FOLD_COLUMN) {
      folded += gap === '\n' ? word : gap + word;
      continue;
    }
    // Each fold takes the place of one blank, if there is one on either side of it.
    if (word === '' && (kept || index === 0)) word = pieces[(index += 2)] ?? '';
    folded += word === '' && index >= pieces.length - 1 ? '\n' : `\n ${word}`;
    column = 1 + measure(word);
  }
  return folded;
}
