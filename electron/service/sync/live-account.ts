import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SyncState } from '../../../shared/api/accounts';
import { problemOf, type Problem } from '../../../shared/problem';
import { Hangups } from '../../mail/imap/fetch-mail';
import type { Connect, ImapClient } from '../../mail/imap/connect';
import { watchFolder } from '../../mail/imap/watch';
import type { StoredAccount } from '../../store/accounts';
import type { Context } from '../context';
import { accountLogin, foldersToSync } from './accounts';
import { Tally } from './intake';
import { folderKey } from './mirror';
import { connector } from './passwords';
import { backOff, isPassing, tryFolder } from './sync-once';

const POLL_MS = 60_000;
const POLLS_TO_AN_IDLE = 4;
/** After a failure that is not the network's. */
const RETRY_MS = 5 * 60_000;
/** With the one that fetches, that is five connections: half of what Dovecot allows a user. */
const MOST_WATCHED = 4;
/** Trying these again unasked would not help, and might lock the account or nag for a passphrase. */
const NEEDS_THE_USER = ['needs-password', 'wrong-password', 'password-command-failed', 'clear-text'];

/** Keeps one account in step from its making until `stop`. */
export class LiveAccount {
  readonly #stopping = new AbortController();
  readonly #connect: Connect;
  readonly #hangups = new Hangups();
  readonly #watchers = new Map<string, Promise<ImapClient | null>>();
  /** The folders that may have changed. */
  readonly #due = new Set<string>();
  readonly #running: Promise<void>;
  #folders: string[] = [];
  #failures = 0;
  #alarm = new AbortController();
  #tally = new Tally();

  constructor(
    private readonly context: Context,
    private readonly account: StoredAccount,
    typedPassword: string | null,
    private readonly pollMs = POLL_MS,
  ) {
    setMaxListeners(0, this.#stopping.signal);
    this.#connect = connector(context, accountLogin(account, typedPassword), this.#stopping.signal);
    this.#running = this.#run();
  }

  /** Looks at every folder now, or ends the wait after a failure. */
  syncNow(): void {
    this.#wake(...this.#folders);
  }

  /** Has the folders synced in which the user has marked mail as read or unread. */
  async sendMarks(): Promise<void> {
    for (const path of this.#folders) {
      const pending = await this.context.store.read.pendingSeen(folderKey(this.account.server, path));
      if (pending.length > 0) this.#wake(path);
    }
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#alarm.abort();
    await this.#running;
  }

  async #run(): Promise<void> {
    while (!this.#stopping.signal.aborted) {
      try {
        if (this.#failures === 0) this.#tell('connecting');
        await this.#stayConnected();
      } catch (error) {
        if (!this.#stopping.signal.aborted) await this.#recover(problemOf(error));
      }
    }
    this.#tell('done');
  }

  async #recover(problem: Problem): Promise<void> {
    const { login } = this.account.server;
    const wantsPassword = login === 'password' && ['needs-password', 'wrong-password'].includes(problem.code);
    this.#folders = [];
    this.#tell(wantsPassword ? 'needs-password' : isPassing(problem) ? 'offline' : 'failed', problem);
    // A token command fails when the network does, and a fresh token may be taken where the last was not.
    const needsTheUser = login !== 'xoauth2' && NEEDS_THE_USER.includes(problem.code);
    const pause = isPassing(problem) ? backOff(this.#failures) : RETRY_MS;
    this.#failures++;
    while (!(await this.#rest(pause)) && needsTheUser);
  }

  async #stayConnected(): Promise<void> {
    const client = await this.#connect();
    const onClose = (): void => this.syncNow();
    client.once('close', onClose);
    try {
      this.#folders = await foldersToSync(client, this.account.folders);
      const problems = new Map<string, Problem | null>();
      for (let nextPoll = 0; !this.#stopping.signal.aborted;) {
        const isPoll = Date.now() >= nextPoll;
        if (isPoll) this.syncNow();
        await this.#syncDue(client, problems);
        if (isPoll) nextPoll = Date.now() + this.pollMs;
        if (isPoll)
          this.#watch(
            client,
            this.#folders.filter((path) => !problems.get(path)),
          );
        if (this.#due.size === 0) await this.#rest(nextPoll - Date.now());
      }
    } finally {
      client.off('close', onClose).close();
      this.#due.clear();
      const watchers = [...this.#watchers.values()];
      this.#watchers.clear();
      for (const watcher of watchers) void watcher.then((opened) => opened?.close());
    }
  }

  async #syncDue(client: ImapClient, problems: Map<string, Problem | null>): Promise<void> {
    const { server, since } = this.account;
    this.#tally = new Tally(() => this.#tell('fetching'));
    const mirroring = { context: this.context, server, since, tally: this.#tally, hangups: this.#hangups };
    try {
      for (const path of [...this.#due]) {
        this.#due.delete(path);
        problems.set(path, await tryFolder(mirroring, client, path));
      }
      this.#failures = 0;
    } finally {
      if (this.#tally.summary.added > 0) this.#failures = 0;
    }
    const problem = [...problems.values()].find(Boolean) ?? null;
    this.#tell(problem ? 'failed' : 'live', problem);
  }

  /** A watcher that cannot start, or is lost, is tried again at the next poll, which also stands in for it. */
  #watch(client: ImapClient, paths: string[]): void {
    if (!client.capabilities.has('IDLE') && !client.capabilities.has('IMAP4rev2')) return;
    for (const path of paths.slice(0, MOST_WATCHED)) {
      if (this.#watchers.has(path)) continue;
      const isCurrent = (): boolean => this.#watchers.get(path) === watcher;
      const forget = (): null => {
        if (isCurrent()) this.#watchers.delete(path);
        return null;
      };
      const watcher: Promise<ImapClient | null> = watchFolder(
        this.#connect,
        path,
        POLLS_TO_AN_IDLE * this.pollMs,
        () => isCurrent() && this.#wake(path),
      ).then((opened) => opened.once('close', forget), forget);
      this.#watchers.set(path, watcher);
    }
  }

  #wake(...paths: string[]): void {
    for (const path of paths) this.#due.add(path);
    this.#alarm.abort();
  }

  /** Returns whether it was woken before the time was up. */
  async #rest(ms: number): Promise<boolean> {
    if (this.#stopping.signal.aborted) return true;
    this.#alarm = new AbortController();
    return sleep(Math.max(ms, 0), false, { signal: this.#alarm.signal }).catch(() => true);
  }

  #tell(phase: SyncState['phase'], problem: Problem | null = null): void {
    const { id, name } = this.account;
    const { done, total } = this.#tally;
    this.context.emit({ type: 'sync-state', state: { id, name, phase, done, total, problem } });
  }
}
