import type { Problem } from '../../shared/problem';
import { errorCode } from '../platform/system-error';

export function newerStore(file: string, found: number, known: number): Problem {
  return {
    code: 'store-too-new',
    message: `${file} was written by a newer Appliqué (format ${found}; this one reads up to ${known}). It was left as it is.`,
    next: 'Upgrade Appliqué, or set APPLIQUE_HOME to another folder.',
  };
}

export function damagedStore(file: string): Problem {
  return {
    code: 'store-damaged',
    message: `${file} is damaged, or is not an Appliqué store. It was left as it is.`,
    next: 'Restore it from a backup, or move it aside and sync again. Your mail and repositories are not affected.',
  };
}

export function unwritableStore(file: string, reason: string): Problem {
  return {
    code: 'store-unwritable',
    message: `${file} cannot be opened or written: ${reason}.`,
    next: 'Check that its folder is yours and the disk has room, or set APPLIQUE_HOME to another folder.',
  };
}

/** An error in preparing a statement comes from the driver with SQLite's text, but without its code. */
const CODES_BY_TEXT: [RegExp, string][] = [
  [/disk image is malformed|malformed database schema|not a database|vtable constructor failed/, 'CORRUPT'],
  [/database is locked/, 'BUSY'],
  [/disk I\/O error|unable to open|readonly database/, 'IOERR'],
];

/** Null for an error that is a fault of ours rather than of the file or the disk. */
export function sqliteProblem(error: unknown, file: string): Problem | null {
  if (errorCode(error) !== 'ERR_SQLITE_ERROR') return null;
  const {
    sqliteCodeName,
    message,
    errstr = message,
  } = error as Error & { sqliteCodeName?: string; errstr?: string };
  const code = sqliteCodeName?.split('_')[1] ?? CODES_BY_TEXT.find(([text]) => text.test(message))?.[1] ?? '';
  if (code === 'CORRUPT' || code === 'NOTADB') return damagedStore(file);
  if (['FULL', 'READONLY', 'CANTOPEN', 'IOERR', 'PERM'].includes(code)) return unwritableStore(file, errstr);
  if (code !== 'BUSY') return null;
  return {
    code: 'store-busy',
    message: `Another program has kept ${file} locked for a minute.`,
    next: 'Let it finish or close it, then try again.',
  };
}
