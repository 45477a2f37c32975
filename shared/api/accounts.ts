import * as z from 'zod';
import type { Problem } from '../problem';
import { call, id, line } from './call';

export const server = z.strictObject({
  host: line.min(1),
  port: z.int().min(1).max(65535),
  /** `none` is accepted for loopback only. */
  security: z.enum(['tls', 'starttls', 'none']),
  user: line.min(1),
  /** For `password-command` and `xoauth2`, `command` prints the password or the token. */
  login: z.enum(['password', 'password-command', 'xoauth2']),
  command: line,
  /** SHA-256 of the one certificate to trust although no authority signed it. */
  fingerprint: line.nullable(),
});
export type ServerSettings = z.infer<typeof server>;

const accountSettings = z.strictObject({
  name: line.min(1),
  server,
  folders: z.array(line).max(1000),
  /** Mail from before this day is not fetched. */
  since: z.iso.date().nullable(),
});
export type AccountSettings = z.infer<typeof accountSettings>;

export interface Account extends AccountSettings {
  id: string;
}

export interface RemoteFolder {
  path: string;
  /** `\Sent`, `\Drafts` and so on. */
  specialUse: string | null;
}

export type AccountProbe =
  | { outcome: 'connected'; folders: RemoteFolder[] }
  | { outcome: 'untrusted-certificate'; fingerprint: string; subject: string; reason: string };

/** How far an account, or a mailbox being read, has come. */
export interface SyncState {
  /** An account's id, or the source as it was given. */
  id: string;
  name: string;
  phase: 'connecting' | 'fetching' | 'live' | 'done' | 'offline' | 'needs-password' | 'failed';
  done: number;
  total: number | null;
  problem: Problem | null;
}

export interface SyncSummary {
  added: number;
  known: number;
  setAside: number;
}

export interface ImportSummary extends SyncSummary {
  /** The series to show for it: the one that a link names, or else the newest of its last mails. */
  seriesId: string | null;
}

export const password = z.string().max(8192);

export const accountCalls = {
  /** Without a keychain, a password is kept only until the program ends. */
  listAccounts: call({}).returns<{ accounts: Account[]; keychain: boolean }>(),
  /** Logs in and lists the folders. A null password means the one known for `accountId`. */
  probeAccount: call({
    accountId: id.nullable(),
    server,
    password: password.nullable(),
  }).returns<AccountProbe>(),
  /** Adds or changes an account, and starts syncing it. */
  saveAccount: call({
    accountId: id.nullable(),
    settings: accountSettings,
    password: password.nullable(),
  }).returns<Account>(),
  /** What was synced from it stays. */
  removeAccount: call({ accountId: id }).returns<void>(),
  givePassword: call({ accountId: id, password }).returns<void>(),
  listSyncStates: call({}).returns<SyncState[]>(),
  syncNow: call({}).returns<void>(),
  cancelSync: call({ id }).returns<void>(),
  /** Reads any SOURCE of the command line into the store. */
  importSources: call({ sources: z.array(line.min(1)).min(1).max(10_000) }).returns<ImportSummary>(),
  /** The same for a file whose path the browser will not tell. */
  importFile: call({ name: line, base64: z.string() }).returns<ImportSummary>(),
};
