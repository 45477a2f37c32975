import { lowerAscii, type ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { toText } from '../../shared/utf8';
import { runGit, type GitPlace } from './run';

/** Git's configuration at one moment. Names are matched as git does: only a subsection minds case. */
export class GitConfig {
  /** Every setting in the order read, for keys whose effects depend on each other. */
  readonly entries: [key: string, value: ByteString | null][] = [];
  /** A key written without `=` has the value null, which counts as true. */
  readonly #values = new Map<string, (ByteString | null)[]>();

  constructor(listing: ByteString) {
    for (const record of listing.split('\0').slice(0, -1)) {
      const newline = record.indexOf('\n');
      const key = newline < 0 ? record : record.slice(0, newline);
      const value = newline < 0 ? null : record.slice(newline + 1);
      this.entries.push([key, value]);
      const values = this.#values.get(key) ?? [];
      values.push(value);
      this.#values.set(key, values);
    }
  }

  #raw(key: string): (ByteString | null)[] {
    return this.#values.get(key.replace(/^[^.]*|[^.]*$/g, lowerAscii)) ?? [];
  }

  /** Every key that is set, with its section and name in lower case. */
  keys(): string[] {
    return [...this.#values.keys()];
  }

  all(key: string): ByteString[] {
    return this.#raw(key).map((value) => value ?? '');
  }

  get(key: string): ByteString | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string): boolean | undefined {
    const value = this.#raw(key).at(-1);
    return value === undefined ? undefined : configFlag(key, value);
  }
}

/** Undefined if the value is no boolean. */
export function asFlag(value: ByteString | null): boolean | undefined {
  if (value === null || /^(true|yes|on)$/i.test(value)) return true;
  if (/^(false|no|off|)$/i.test(value)) return false;
  return /^[-+]?\d+[kmg]?$/i.test(value) ? parseInt(value, 10) !== 0 : undefined;
}

export function configFlag(key: string, value: ByteString | null): boolean {
  const flag = asFlag(value);
  if (flag !== undefined) return flag;
  throw new Refusal({
    code: 'bad-config',
    message: `bad boolean config value '${toText(value ?? '')}' for '${lowerAscii(key)}'`,
    next: 'Set it to true or false with `git config`.',
  });
}

/** Works outside a repository too. */
export async function readConfig(place: GitPlace): Promise<GitConfig> {
  return new GitConfig((await runGit(['config', '-z', '--list'], place)).stdout);
}
