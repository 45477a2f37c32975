/** Controls, direction marks, joiners, fillers and odd spaces: all that could hide or reorder code. */
const INVISIBLE = /((?![ \t\n])[\p{Cc}\p{Cf}\p{Z}\p{Default_Ignorable_Code_Point}])/u;

const SHORT_NAMES: Record<string, string> = { '\r': 'CR', '\f': 'FF', '\x1b': 'ESC', '\xa0': 'NBSP' };

export function hasInvisible(text: string): boolean {
  return INVISIBLE.test(text);
}

/** Plain text at the even indexes, and one invisible character at each odd one. */
export function splitAtInvisible(text: string): string[] {
  return text.split(INVISIBLE);
}

export function nameOfInvisible(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return SHORT_NAMES[character] ?? `U+${code}`;
}
