// The author of the patch in hand, as the three shell variables in which git keeps it.
import { splitLines, type ByteString } from '../../../shared/bytes';
import { fail, ok, type Result } from '../../../shared/result';
import { quotedWords, quoteWord } from './shell-words';

export type Authorship = Record<'name' | 'email' | 'date', ByteString>;

const VARIABLES = ['GIT_AUTHOR_NAME', 'GIT_AUTHOR_EMAIL', 'GIT_AUTHOR_DATE'];

export function writeAuthorScript({ name, email, date }: Authorship): ByteString {
  return [name, email, date].map((value, index) => `${VARIABLES[index]}=${quoteWord(value)}\n`).join('');
}

/** Users edit this file, and a slip must not go into a commit. Fails with git's messages. */
export function readAuthorScript(script: ByteString): Result<Authorship, ByteString[]> {
  const values = new Map<string, ByteString>();
  const errors: ByteString[] = [];
  for (const line of splitLines(script)) {
    const [, key = '', quoted] = /^([^=\n]*)(?:=([^\n]*))?/.exec(line) ?? [];
    if (quoted === undefined) return fail([`no key present in '${key}'`]);
    const [value, another] = quotedWords(quoted) ?? [];
    if (value === undefined || another !== undefined) return fail([`unable to dequote value of '${key}'`]);
    if (!VARIABLES.includes(key)) errors.push(`unknown variable '${key}'`);
    else if (values.has(key)) errors.push(`'${key}' already given`);
    values.set(key, value);
  }
  errors.push(...VARIABLES.filter((key) => !values.has(key)).map((key) => `missing '${key}'`));
  const [name = '', email = '', date = ''] = VARIABLES.map((key) => values.get(key));
  return errors.length > 0 ? fail(errors) : ok({ name, email, date });
}
