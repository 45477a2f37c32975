import fs from 'node:fs';
import path from 'node:path';
import { trim, type ByteString } from '../../shared/bytes';
import { collapseSpace } from '../../shared/mail/subject';
import { isUtf8 } from '../../shared/utf8';
import { fromBuffer, toBuffer } from '../platform/buffers';
import { moveRef } from './refs';
import type { Repository } from './repository';

export interface LoggedCommit {
  id: string;
  reason: ByteString;
}

/** Room for the line that `moveRef` has git write. */
const TAIL_SIZE = 32 * 1024;

function headLogs({ layout }: Repository): string[] {
  const branch = /^ref: (.*)/.exec(fs.readFileSync(path.join(layout.gitDir, 'HEAD'), 'utf8'))?.[1];
  const logs = [path.join(layout.gitDir, 'logs', 'HEAD')];
  if (branch) logs.push(path.join(layout.commonDir, 'logs', branch));
  return logs.filter((file) => fs.existsSync(file));
}

/** Spells out the log's last line, if it is our move, with one write that only makes the file longer. */
function expandLastEntry(file: string, from: string, commits: readonly LoggedCommit[]): void {
  const descriptor = fs.openSync(file, 'r+');
  try {
    const { size } = fs.fstatSync(descriptor);
    const tail = Buffer.alloc(Math.min(size, TAIL_SIZE));
    fs.readSync(descriptor, tail, 0, tail.length, size - tail.length);
    const last = fromBuffer(tail.subarray(tail.lastIndexOf('\n', -2) + 1));
    const move = `${from} ${commits.at(-1)?.id} `;
    if (!last.startsWith(move)) return;
    const who = last.slice(move.length).replace(/(> \d+ [-+]\d{4})[^]*/, '$1');
    const lines = commits.map(({ id, reason }, index) => {
      return `${commits[index - 1]?.id ?? from} ${id} ${who}\t${trim(collapseSpace(reason))}\n`;
    });
    const entries = toBuffer(lines.join(''));
    if (entries.length >= last.length)
      fs.writeSync(descriptor, entries, 0, entries.length, size - last.length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * Moves HEAD along a run of commits, by compare and swap, and leaves a reflog entry for each. Git has no
 * command for that, so it makes one move and we expand its entry; a reftable gets a move for each commit.
 */
export async function advanceHead(
  repository: Repository,
  from: string | null,
  commits: readonly LoggedCommit[],
): Promise<void> {
  const inFiles = !fs.existsSync(path.join(repository.layout.commonDir, 'reftable'));
  let at = from;
  for (const { id, reason } of inFiles ? commits.slice(-1) : commits) {
    // Arguments are UTF-8. Other bytes come back when the entry is expanded, which must not shorten it.
    const passable = isUtf8(reason) ? reason : reason.replace(/[\x80-\xff]/g, '?');
    await moveRef(repository, { ref: 'HEAD', from: at, to: id, reason: passable });
    at = id;
  }
  if (!inFiles || commits.length === 0) return;
  for (const file of headLogs(repository)) expandLastEntry(file, from ?? repository.nullId, commits);
}
