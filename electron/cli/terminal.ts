import type { ByteString } from '../../shared/bytes';
import { fromBuffer, toBuffer } from '../platform/buffers';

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

export async function readStandardInput(): Promise<ByteString> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return fromBuffer(Buffer.concat(chunks));
}
