import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer, toBuffer } from '../platform/buffers';

/** What is at a path, or at the parent that stops the way to it by not being a directory. */
export interface Occupant {
  path: ByteString;
  stats: fs.Stats;
}

/** The files of a work tree, never seen through a symlink. */
export class DiskView {
  constructor(private readonly root: string) {}

  locate(name: ByteString): Buffer {
    return Buffer.concat([Buffer.from(this.root + path.sep), toBuffer(name)]);
  }

  occupant(name: ByteString): Occupant | null {
    for (let end = name.indexOf('/'); ; end = name.indexOf('/', end + 1)) {
      const reached = end < 0 ? name : name.slice(0, end);
      const stats = fs.lstatSync(this.locate(reached), { throwIfNoEntry: false });
      if (!stats) return null;
      if (end < 0 || !stats.isDirectory()) return { path: reached, stats };
    }
  }

  /** Everything below a directory that is not one itself. */
  *filesUnder(directory: ByteString): Generator<ByteString> {
    const waiting = [directory];
    for (let next; (next = waiting.pop()) !== undefined;) {
      for (const name of fs.readdirSync(this.locate(next), 'buffer')) {
        const inner: ByteString = `${next}/${fromBuffer(name)}`;
        if (fs.lstatSync(this.locate(inner)).isDirectory()) waiting.push(inner);
        else yield inner;
      }
    }
  }

  /** A file's bytes, or a symlink's target. */
  read({ path: name, stats }: Occupant): ByteString {
    const file = this.locate(name);
    return fromBuffer(stats.isSymbolicLink() ? fs.readlinkSync(file, 'buffer') : fs.readFileSync(file));
  }

  /** Removes the directories on the way to a path, and the path itself, as far as they are empty. */
  prune(name: ByteString): void {
    for (let end = name.length; end > 0; end = name.lastIndexOf('/', end - 1)) {
      const directory = name.slice(0, end);
      const found = this.occupant(directory);
      if (!found) continue;
      if (!found.stats.isDirectory() || fs.readdirSync(this.locate(directory)).length > 0) return;
      fs.rmdirSync(this.locate(directory));
    }
  }
}
