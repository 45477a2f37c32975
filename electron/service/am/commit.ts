import type { ByteString } from '../../../shared/bytes';
import { formatRawDate, parseDate } from '../../../shared/mail/date';
import { isRefusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import {
  addCommit,
  asValidUtf8,
  firstLine,
  isUtf8Name,
  storeSignedCommit,
  type Commit,
} from '../../git/commit';
import { Draft } from '../../git/draft';
import { formatIdentity, recordedAuthor } from '../../git/identity';
import { advanceHead } from '../../git/reflog';
import { GitFailure } from '../../git/run';
import { fatal } from './failure';
import { runHook } from './hooks';
import { writeJournal } from './journal';
import type { Proposal } from './proposal';
import type { Session } from './session';

function now(): string {
  return formatRawDate({
    seconds: Math.floor(Date.now() / 1000),
    offset: 0 - new Date().getTimezoneOffset(),
  });
}

function authorDate({ choices }: Session, { date }: Proposal): string {
  if (choices.ignoreDate || date === '') return now();
  const parsed = parseDate(date);
  if (!parsed) throw fatal(`invalid date format: ${toText(date)}`);
  return formatRawDate(parsed);
}

/** Refuses a proposal whose author or date git would not record. */
export async function commitFor(
  session: Session,
  proposal: Proposal,
  { tree, parent }: { tree: string; parent: string | null },
): Promise<Commit> {
  const { choices, committer, config } = session;
  const named = await recordedAuthor({ ...proposal, date: '' }).catch((error: unknown) => {
    throw isRefusal(error) ? fatal(error.message) : error;
  });
  const date = authorDate(session, proposal);
  return {
    tree,
    parents: parent === null ? [] : [parent],
    author: { ...named, date },
    committer: choices.committerDateIsAuthorDate ? { ...committer, date } : committer,
    message: proposal.message,
    encoding: config.get('i18n.commitencoding'),
  };
}

export const EMPTY_HISTORY_NOTE = 'applying to an empty history\n';

export function encodingWarning({ author, committer, message, encoding }: Commit): ByteString {
  const bytes = [formatIdentity(author), formatIdentity(committer), message].join('\n');
  if (!isUtf8Name(encoding) || asValidUtf8(bytes) === bytes) return '';
  return [
    'Warning: commit message did not conform to UTF-8.',
    'You may want to amend it after fixing the message, or set the config',
    'variable i18n.commitEncoding to the encoding your project uses.\n',
  ].join('\n');
}

export function reflogReason({ message }: Proposal): ByteString {
  return `${fromText(process.env.GIT_REFLOG_ACTION ?? 'am')}: ${firstLine(message)}`;
}

/** Null if commits are not signed; empty for the default key. */
export function signingKey({ choices, config }: Session): string | null {
  if (choices.signingKey !== undefined) return choices.signingKey;
  return config.flag('commit.gpgsign') ? '' : null;
}

async function store(session: Session, commit: Commit): Promise<string> {
  const draft = new Draft(session.repository);
  const key = signingKey(session);
  try {
    const id = key === null ? addCommit(draft, commit) : await storeSignedCommit(draft, commit, key);
    await draft.store();
    session.terminal.printError(encodingWarning(commit));
    return id;
  } catch (error) {
    if (!isRefusal(error) || (error instanceof GitFailure && /^fatal: /m.test(error.output.stderr)))
      throw error;
    session.terminal.printError(
      error instanceof GitFailure ? error.output.stderr : `error: ${error.message}\n`,
    );
    throw fatal('failed to write commit object');
  }
}

/** Commits what the index holds, between the two hooks. */
export async function commitIndex(session: Session, proposal: Proposal): Promise<void> {
  const { repository, settings, terminal } = session;
  const tree = await repository.ask(['write-tree']);
  // This hook may look but not stage: git commits the index as it was, and writes that back.
  if (await runHook(session, 'pre-applypatch')) await repository.run(['read-tree', '--reset', tree]);
  await session.lookAgain();
  if (session.head === null && !settings.quiet) terminal.printError(EMPTY_HISTORY_NOTE);
  const id = await store(session, await commitFor(session, proposal, { tree, parent: session.head }));
  const commits = [{ id, reason: reflogReason(proposal) }];
  writeJournal(session.state, { from: session.head, commits, first: session.next, next: session.next + 1 });
  await advanceHead(repository, session.head, commits);
  session.head = id;
  if (!(await runHook(session, 'post-applypatch'))) return;
  // Nor does what this one stages reach the next commit.
  if (session.next < session.last) await repository.run(['read-tree', '--reset', tree]);
  await session.lookAgain();
}
