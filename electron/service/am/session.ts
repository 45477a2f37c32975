import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { toText } from '../../../shared/utf8';
import type { GitConfig } from '../../git/config';
import { readCommitter, type Identity } from '../../git/identity';
import { resolveCommit } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { Choices, Settings } from './settings';
import { mailName, type StateFolder } from './state-folder';

export interface Terminal {
  print: (bytes: ByteString) => void;
  printError: (bytes: ByteString) => void;
  /** Null if the input is longer than `limit`. */
  readAll: (limit: number) => Promise<ByteString | null>;
  /** Null at the end of the input. */
  readLine: () => ByteString | null;
  isTerminal: (stream: 'input' | 'output') => boolean;
}

export interface Surroundings {
  repository: Repository;
  config: GitConfig;
  state: StateFolder;
  terminal: Terminal;
  choices: Choices;
  committer: Identity;
  /** Null on a branch with no commit yet. */
  head: string | null;
}

/** One run of `am` through the mails in the state folder. */
export class Session implements Surroundings {
  readonly repository: Repository;
  readonly config: GitConfig;
  readonly state: StateFolder;
  readonly terminal: Terminal;
  readonly choices: Choices;
  committer: Identity;
  head: string | null;
  /** The number of the mail in hand. */
  next: number;
  readonly last: number;
  /** Hooks that are not executable. Git points out each only once. */
  readonly ignoredHooks = new Set<string>();

  /** `mails` spares reading back those that were just written. */
  constructor(
    surroundings: Surroundings,
    public settings: Settings,
    private readonly mails: readonly ByteString[] = [],
  ) {
    this.repository = surroundings.repository;
    this.config = surroundings.config;
    this.state = surroundings.state;
    this.terminal = surroundings.terminal;
    this.choices = surroundings.choices;
    this.committer = surroundings.committer;
    this.head = surroundings.head;
    this.next = parseInt(this.state.readValue('next'), 10) || 0;
    this.last = parseInt(this.state.readValue('last'), 10) || 0;
  }

  /** Runs git where the user stands: it tells hooks of that folder, and spares it if a patch empties it. */
  get here(): Repository {
    const cwd = path.join(this.repository.place.cwd, toText(this.repository.layout.prefix));
    return fs.existsSync(cwd) ? this.repository.with({ cwd }) : this.repository;
  }

  /** Null if the user has deleted it. */
  mail(number: number): ByteString | null {
    return this.mails[number - 1] ?? this.state.read(mailName(number));
  }

  /** A line of progress, which --quiet leaves out. */
  say(line: ByteString): void {
    if (!this.settings.quiet) this.terminal.print(`${line}\n`);
  }

  /** After a hook or the user has had a turn, HEAD may have moved, and time has passed. */
  async lookAgain(): Promise<void> {
    [this.head, this.committer] = await Promise.all([
      resolveCommit(this.repository, 'HEAD'),
      readCommitter(this.repository),
    ]);
  }

  /** Records that every mail before this one is done with. */
  moveTo(number: number): void {
    this.state.remove('author-script', 'final-commit');
    this.state.replaceValue('abort-safety', this.head ?? '');
    this.state.replaceValue('next', String(number));
    this.next = number;
  }
}
