import fs from 'node:fs';
import path from 'node:path';
import type { Problem } from '../../shared/problem';
import { Refusal } from '../../shared/problem';
import { birthOf } from '../platform/processes';
import { errorCode } from '../platform/system-error';
import type { Repository } from './repository';

/** Recovering a landing removes its lock, and must not take that of a running `apply` for it. */
const SIGNATURES = {
  landing:
    'Held by Applique. If it was interrupted, run `applique take` or `applique undo` here to recover.\n',
  patching: 'Held by `applique apply`.\n',
};

export function indexLockedProblem({ layout }: Repository): Problem {
  return {
    code: 'index-locked',
    message: `Another git process seems to be running: ${layout.indexFile}.lock exists.`,
    next: 'Wait for it to end. If none is running, delete that file.',
  };
}

/** A hard link costs no room or time, and git replaces an index instead of writing into it. */
function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL);
    // Git trusts an entry only if it is older than the index file.
    const { atime, mtime } = fs.statSync(from);
    fs.utimesSync(to, atime, mtime);
  }
}

/**
 * Git's own lock on the index, held across several commands. Those work on a copy, which `commit` puts in
 * place. The lock file is signed, so that after a crash it can be told from one that git holds.
 */
export class IndexLock {
  readonly #lockFile: string;
  readonly #signature: string;
  readonly #copy: string;

  constructor(
    private readonly checkout: Repository,
    purpose: keyof typeof SIGNATURES = 'patching',
  ) {
    this.#signature = SIGNATURES[purpose];
    this.#lockFile = `${checkout.layout.indexFile}.lock`;
    this.#copy = `${checkout.layout.indexFile}.applique-${purpose}`;
  }

  get holder(): 'nobody' | 'applique' | 'git' {
    const stats = fs.statSync(this.#lockFile, { throwIfNoEntry: false });
    if (!stats) return 'nobody';
    return stats.size === this.#signature.length &&
      fs.readFileSync(this.#lockFile, 'latin1') === this.#signature
      ? 'applique'
      : 'git';
  }

  /** Returns the checkout as it is with the copy for its index. */
  take(): Repository {
    const { indexFile } = this.checkout.layout;
    // Until the lock is ours, the copy may be that of another process.
    const signed = `${this.#copy}.${process.pid}`;
    try {
      fs.writeFileSync(signed, this.#signature);
      linkOrCopy(signed, this.#lockFile);
    } catch (error) {
      throw errorCode(error) === 'EEXIST' ? new Refusal(indexLockedProblem(this.checkout)) : error;
    } finally {
      fs.rmSync(signed, { force: true });
    }
    this.#removeCopy();
    if (fs.existsSync(indexFile)) linkOrCopy(indexFile, this.#copy);
    return this.checkout.with({ env: { GIT_INDEX_FILE: this.#copy } });
  }

  commit(): void {
    if (fs.existsSync(this.#copy)) fs.renameSync(this.#copy, this.checkout.layout.indexFile);
  }

  release(): void {
    this.#removeCopy();
    if (this.holder === 'applique') fs.rmSync(this.#lockFile);
    this.#removeOrphans();
  }

  /** Signed files whose process was killed before it could make one the lock. */
  #removeOrphans(): void {
    const { dir, base } = path.parse(this.#copy);
    for (const name of fs.readdirSync(dir)) {
      const pid = name.startsWith(`${base}.`) ? Number(name.slice(base.length + 1)) : NaN;
      if (pid > 0 && birthOf(pid) === null) fs.rmSync(path.join(dir, name), { force: true });
    }
  }

  #removeCopy(): void {
    for (const file of [this.#copy, `${this.#copy}.lock`]) fs.rmSync(file, { force: true });
  }
}
