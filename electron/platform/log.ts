import fs from 'node:fs';
import path from 'node:path';
import { problemOf } from '../../shared/problem';

const MAX_LOG_SIZE = 1024 * 1024;

export function logPath(home: string): string {
  return path.join(home, 'applique.log');
}

/** For our own fixed words only: nothing from a mail, a server or the user goes in. */
export function log(home: string, entry: string): void {
  const file = logPath(home);
  try {
    fs.mkdirSync(home, { recursive: true, mode: 0o700 });
    const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size > MAX_LOG_SIZE) fs.renameSync(file, `${file}.1`);
    fs.appendFileSync(file, `${new Date().toISOString()} ${entry}\n`, { mode: 0o600 });
  } catch {
    // A log that cannot be written must not stop the work that it describes.
  }
}

/** An error's message may quote a mail or a password, so only its code and stack frames are kept. */
export function logFailure(home: string, during: string, error: unknown): void {
  const { code } = problemOf(error);
  const stack =
    code === 'unexpected' && error instanceof Error ? error.stack?.replace(error.message, '') : '';
  const frames = stack?.match(/\n {4}at .*/g) ?? [];
  log(home, `${during} failed: ${code}${frames.join('')}`);
}
