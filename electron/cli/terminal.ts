import fs from 'node:fs';
import type { ByteString } from '../../shared/bytes';
import { readStreamWithin } from '../platform/bounded-read';
import { fromBuffer, toBuffer } from '../platform/buffers';
import { errorCode } from '../platform/system-error';

export function printBytes(bytes: ByteString): void {
  process.stdout.write(toBuffer(bytes));
}

export function printErrorBytes(bytes: ByteString): void {
  process.stderr.write(toBuffer(bytes));
}

/** Text from mail must not drive the terminal, so control and direction characters are spelled out. */
export function printable(text: string): string {
  return text.replace(
    /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (character) => `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

export function printLine(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printErrorLine(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Rewrites one line of a terminal; an empty text clears it. Silent when stderr is a file or pipe. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r${printable(text).slice(0, process.stderr.columns - 1)}\x1b[K`);
}

/** Null if it is longer than `limit`. */
export function readStandardInput(limit: number): Promise<ByteString | null> {
  return readStreamWithin(process.stdin, limit);
}

export function isTerminal(stream: 'input' | 'output'): boolean {
  return (stream === 'input' ? process.stdin : process.stdout).isTTY === true;
}

/** Takes no more than the line, so that an editor or a pager can have the rest. Null at the end. */
export function readInputLine(): ByteString | null {
  const byte = Buffer.alloc(1);
  let line = '';
  while (!line.endsWith('\n')) {
    try {
      if (fs.readSync(0, byte) === 0) return line || null;
      line += fromBuffer(byte);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') return line || null;
      // Another program has left the terminal non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
  return line;
}
