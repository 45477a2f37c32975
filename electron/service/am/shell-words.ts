// Git keeps the author and the options for `apply` as words in a shell's single quotes.
import type { ByteString } from '../../../shared/bytes';

export function quoteWord(word: ByteString): ByteString {
  return `'${word.replace(/['!]/g, "'\\$&'")}'`;
}

/** The words in order. Null unless the text is just such words, with blanks between them. */
export function quotedWords(text: ByteString): ByteString[] | null {
  const found = [...text.matchAll(/'([^']*(?:'\\['!]'[^']*)*)'(?:[ \t\n]+|$)/gy)];
  if (found.map(([whole]) => whole).join('') !== text) return null;
  return found.map(([, word = '']) => word.replace(/'\\(['!])'/g, '$1'));
}
