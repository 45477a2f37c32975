import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { leadingDirectories, type Entry } from '../../../shared/apply/tree-view';
import type { ByteString } from '../../../shared/bytes';
import {
  DIRECTORY_MODE,
  EXECUTABLE_MODE,
  isSubmodule,
  isSymlink,
  storedMode,
} from '../../../shared/patch/modes';
import { fail, ok, type Result } from '../../../shared/result';
import { DiskView } from '../../git/disk-view';
import { toBuffer } from '../../platform/buffers';
import { errorCode } from '../../platform/system-error';

/** The work tree as `apply` reads and writes it. */
export class Disk extends DiskView {
  constructor(
    root: string,
    /** The current directory, which is kept even when it is emptied. */
    private readonly prefix: ByteString,
    private readonly hasSymlinks: boolean,
  ) {
    super(root);
  }

  /** A name is absolute only under `--unsafe-paths`. */
  override locate(name: ByteString): Buffer {
    return path.isAbsolute(name) ? toBuffer(name) : super.locate(name);
  }

  /** Null if nothing is there. Unlike `occupant`, this looks through symlinks on the way, as git's checks do. */
  stats(name: ByteString): Result<fs.Stats | null, unknown> {
    try {
      return ok(fs.lstatSync(this.locate(name), { throwIfNoEntry: false }) ?? null);
    } catch (error) {
      return fail(error);
    }
  }

  mode(name: ByteString): number | null {
    const stats = this.stats(name);
    if (!stats.ok || !stats.value) return null;
    return stats.value.isDirectory() ? DIRECTORY_MODE : storedMode(stats.value.mode);
  }

  isBeyondSymlink(name: ByteString): boolean {
    return leadingDirectories(name).some((directory) => isSymlink(this.mode(directory)));
  }

  /** A submodule's directory goes only if it is empty. */
  remove(name: ByteString): void {
    const mode = this.isBeyondSymlink(name) ? null : this.mode(name);
    if (mode === DIRECTORY_MODE) fs.rmdirSync(this.locate(name));
    else if (mode !== null) fs.unlinkSync(this.locate(name));
  }

  removeEmptyParents(name: ByteString): void {
    for (const directory of leadingDirectories(name)) {
      if (`${directory}/` === this.prefix) return;
      try {
        fs.rmdirSync(this.locate(directory));
      } catch (error) {
        if (errorCode(error) !== 'ENOENT') return;
      }
    }
  }

  /** The old file stays whole until the new one is. */
  write(name: ByteString, { mode, content }: Entry): void {
    const [parent] = leadingDirectories(name);
    if (parent !== undefined) fs.mkdirSync(this.locate(parent), { recursive: true });
    if (isSubmodule(mode)) return void fs.mkdirSync(this.locate(name), { recursive: true });
    const draft = this.locate(
      `${name.slice(0, name.lastIndexOf('/') + 1)}.applique-${randomBytes(6).toString('hex')}`,
    );
    try {
      if (isSymlink(mode) && this.hasSymlinks) fs.symlinkSync(toBuffer(content), draft);
      else
        fs.writeFileSync(draft, toBuffer(content), {
          flag: 'wx',
          mode: mode === EXECUTABLE_MODE ? 0o777 : 0o666,
        });
      if (this.mode(name) === DIRECTORY_MODE && this.filesUnder(name).next().done)
        fs.rmSync(this.locate(name), { recursive: true });
      fs.renameSync(draft, this.locate(name));
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw error;
    }
  }
}
