import { createHash } from 'node:crypto';
import type { MailEntry, Recipient } from '../../../shared/api/compose';
import type { MailFile } from '../../../shared/mail/write/types';
import { Refusal, type Problem } from '../../../shared/problem';
import { readConfig, type GitConfig } from '../../git/config';
import { resolveCommit } from '../../git/refs';
import { BY_FOLDER, type Repository } from '../../git/repository';
import type { GitPlace } from '../../git/run';
import type { FinalMail, StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import type { Finding } from '../format/self-check';
import { inFolder } from '../repositories/handlers';
import type { Sender } from './send-config';

/** Where a draft's commits and settings come from. Without a repository, git's global settings hold. */
export interface Desk {
  repository: Repository | null;
  place: GitPlace;
  config: GitConfig;
}

export type ComposedMail = FinalMail & MailFile;

export interface Finishing {
  acceptAltered: boolean;
  /** Files keep each commit's date, as format-patch does. Mail bears the time of sending. */
  asFiles?: boolean;
}

/** A draft as it stands now, with its branch and settings read. */
export interface Composition {
  edition: string;
  sender: Sender;
  recipients: Recipient[];
  entries: Omit<MailEntry, 'delivery'>[];
  /** The commits, by id: `base..tip`, or the tip alone if they start at a root. */
  range: string | null;
  /** Names its drafts on a server. */
  key: string;
  obstacles: Problem[];
  warnings: Problem[];
  /** For showing: it has not been checked. */
  mailAt: (index: number) => ComposedMail | null;
  /** With new Message-IDs. Refuses mail that fails the self-check. */
  finish: (finishing: Finishing) => Promise<{ mails: ComposedMail[]; findings: Finding[] }>;
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);
}

export async function findDraft({ store }: Context, id: string): Promise<StoredDraft> {
  const draft = await store.read.draft(id);
  if (draft) return draft;
  throw new Refusal({
    code: 'draft-missing',
    message: 'That draft has been discarded.',
    next: 'Start another.',
  });
}

export async function atDesk<Output>(
  context: Context,
  repositoryId: string | null,
  work: (desk: Desk) => Promise<Output>,
): Promise<Output> {
  const stored = (await context.store.read.repositories()).find(({ id }) => id === repositoryId);
  if (!stored) {
    const place = { cwd: context.home, env: BY_FOLDER };
    return work({ repository: null, place, config: await readConfig(place) });
  }
  return inFolder(stored.path, async (repository) =>
    work({ repository, place: repository.place, config: await repository.config() }),
  );
}

export function repositoryAt({ repository }: Desk): Repository {
  if (repository) return repository;
  throw new Refusal({
    code: 'no-repository',
    message: 'This draft has no repository to take commits from.',
    next: 'Add the repository, then start a new draft and copy your text into it.',
  });
}

/** `role` says what the revision is for, in the user's words. */
export async function commitNamed(repository: Repository, revision: string, role: string): Promise<string> {
  const name = revision.trim();
  const id = name === '' || name.startsWith('-') ? null : await resolveCommit(repository, name);
  if (id !== null) return id;
  throw new Refusal({
    code: 'no-such-commit',
    message: name === '' ? `No ${role} is named.` : `The repository has no '${name}' to use as the ${role}.`,
    next: 'Name a branch, a tag or a commit.',
  });
}
