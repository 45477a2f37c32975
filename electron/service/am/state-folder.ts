import fs from 'node:fs';
import path from 'node:path';
import { trim, type ByteString } from '../../../shared/bytes';
import type { Layout } from '../../git/repository';
import { errorCode } from '../../platform/system-error';

export function mailName(number: number): string {
  return String(number).padStart(4, '0');
}

/** Git names its folder from the top of the work tree where it can. */
function shownGitDir({ gitDir, workTree, prefix }: Layout): string {
  const { GIT_DIR } = process.env;
  if (GIT_DIR) return prefix === '' ? GIT_DIR : gitDir;
  return gitDir === path.join(workTree ?? '', '.git') ? '.git' : gitDir;
}

/** `.git/rebase-apply`, in git's own form: numbered mails, the options, and the patch that is being applied. */
export class StateFolder {
  /** As messages and hooks get it. */
  readonly shown: string;
  private readonly folder: string;

  constructor(layout: Layout) {
    this.folder = path.join(layout.gitDir, 'rebase-apply');
    this.shown = `${shownGitDir(layout)}/rebase-apply`;
  }

  get exists(): boolean {
    return fs.existsSync(this.folder);
  }

  get inProgress(): boolean {
    return this.has('next') && this.has('last');
  }

  path(name: string): string {
    return path.join(this.folder, name);
  }

  has(name: string): boolean {
    return fs.existsSync(this.path(name));
  }

  read(name: string): ByteString | null {
    try {
      return fs.readFileSync(this.path(name), 'latin1');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return null;
      throw error;
    }
  }

  readValue(name: string): ByteString {
    return trim(this.read(name) ?? '');
  }

  write(name: string, bytes: ByteString): void {
    fs.writeFileSync(this.path(name), bytes, 'latin1');
  }

  writeValue(name: string, value: ByteString): void {
    this.write(name, value && `${value}\n`);
  }

  /** For a file that must be whole, old or new, whenever we are killed. */
  replaceValue(name: string, value: ByteString): void {
    this.writeValue(`${name}.new`, value);
    fs.renameSync(this.path(`${name}.new`), this.path(name));
  }

  remove(...names: string[]): void {
    for (const name of names) fs.rmSync(this.path(name), { force: true });
  }

  /** Fails if another `am` has just made it. */
  create(): void {
    fs.mkdirSync(this.folder);
  }

  /** Once `last` is gone, whatever a kill leaves of the folder no longer counts as a session. */
  destroy(): void {
    this.remove('last');
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
