import { lowerAscii, type ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { toText } from '../../shared/utf8';
import { runGit, type GitPlace } from './run';

/** Git's configuration at one moment. Names are matched as git does: only a subsection minds case. */
export class GitConfig {
  /** A key written without `=` has the value null, which counts as true. */
  readonly #values = new Map<string, (ByteString | null)[]>();

  constructor(listing: ByteString) {
    for (const record of listing.split('\0').slice(0, -1)) {
      const newline = record.indexOf('\n');
      const key = newline < 0 ? record : record.slice(0, newline);
      const values = this.#values.get(key) ?? [];
      values.push(newline < 0 ? null : record.slice(newline + 1));
      this.#values.set(key, values);
    }
  }

  #raw(key: string): (ByteString | null)[] {
    return this.#values.get(key.replace(/^[^.]*|[^.]*$/g, lowerAscii)) ?? [];
  }

  all(key: string): ByteString[] {
    return this.#raw(key).map((value) => value ?? '');
  }

  get(key: string): ByteString | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string): boolean | undefined {
    const value = this.#raw(key).at(-1);
    if (value === undefined) return undefined;
    if (value === null || /^(true|yes|on)$/i.test(value)) return true;
    if (/^(false|no|off|)$/i.test(value)) return false;
    if (/^[-+]?\d+[kmg]?$/i.test(value)) return parseInt(value, 10) !== 0;
    throw new Refusal({
      code: 'bad-config',
      message: `bad boolean config value '${toText(value)}' for '${lowerAscii(key)}'`,
      next: 'Set it to true or false with `git config`.',
    });
  }
}

/** Works outside a repository too. */
export async function readConfig(place: GitPlace): Promise<GitConfig> {
  return new GitConfig((await runGit(['config', '-z', '--list'], place)).stdout);
}
