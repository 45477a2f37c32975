// Git keeps the author and the options for `apply` as words in a shell's single quotes.
import type { ByteString } from '../../../shared/bytes';

export function quoteWord(word: ByteString): ByteString {
  return `'${word.replace(/['!]/g, "'\\$&'")}'`;
}

/** Every quoted word in the text, in order. */
export function quotedWords(text: ByteString): ByteString[] {
  const words = text.match(/'[^']*'(?:\\['!]'[^']*')*/g) ?? [];
  return words.map((word) => word.slice(1, -1).replace(/'\\(['!])'/g, '$1'));
}
