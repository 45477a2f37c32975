import type { ByteString } from '../../../shared/bytes';
import { formatRawDate, parseDate } from '../../../shared/mail/date';
import { Refusal } from '../../../shared/problem';
import type { PreparedPatch } from '../../../shared/series/prepared';
import { toText } from '../../../shared/utf8';
import { addCommit, firstLine, isUtf8Name, storeSignedCommit, type Commit } from '../../git/commit';
import type { Draft } from '../../git/draft';
import { readCommitter, recordedAuthor, type Identity } from '../../git/identity';
import type { Repository } from '../../git/repository';
import { GitFailure } from '../../git/run';
import { codecs } from '../../platform/codecs';
import { configuredOptions } from './configured';

/** How this repository makes commits. */
export interface CommitStyle {
  committer: Identity;
  encoding: string | undefined;
  sign: boolean;
}

export async function readCommitStyle(
  repository: Repository,
  sign: boolean | undefined,
): Promise<CommitStyle> {
  const [committer, config] = await Promise.all([readCommitter(repository), repository.config()]);
  return {
    committer,
    encoding: config.get('i18n.commitEncoding'),
    sign: sign ?? configuredOptions(config).sign,
  };
}

/** From UTF-8 to the repository's commit encoding. */
export function encoded(bytes: ByteString, { encoding }: CommitStyle): ByteString {
  const recoded = isUtf8Name(encoding) ? bytes : codecs.recode(bytes, 'UTF-8', encoding ?? '');
  if (recoded !== null) return recoded;
  throw new Refusal({
    code: 'commit-encoding',
    message: `"${toText(bytes).split('\n', 1)[0]}" cannot be recorded in ${encoding}.`,
    next: 'Edit the message, or unset i18n.commitEncoding.',
  });
}

/** A patch with no readable date gets the time of the landing. */
export async function authorOf(
  { author, date, number, subject }: PreparedPatch,
  style: CommitStyle,
): Promise<Identity> {
  if (author.email === '') {
    throw new Refusal({
      code: 'no-author',
      message: `The author of patch ${number}, "${subject}", is not known.`,
      next: 'Ask for the patch again, with a From: line at the top of its body.',
    });
  }
  const parsed = date === null ? null : parseDate(date);
  return recordedAuthor({
    name: encoded(author.name, style),
    email: encoded(author.email, style),
    date: parsed ? formatRawDate(parsed) : style.committer.date,
  });
}

/** Signing may wait for a passphrase or a touch, for as long as the user takes. */
export async function makeCommit(
  draft: Draft,
  { committer, encoding, sign }: CommitStyle,
  parts: Pick<Commit, 'tree' | 'parents' | 'author' | 'message'>,
  signal: AbortSignal,
): Promise<string> {
  const commit = { ...parts, committer, encoding };
  if (!sign) return addCommit(draft, commit);
  return storeSignedCommit(draft, commit, '', signal).catch((error: unknown) => {
    if (!(error instanceof GitFailure) || !error.args.includes('commit-tree')) throw error;
    throw new Refusal({
      code: 'signing-failed',
      message: `"${toText(firstLine(parts.message))}" could not be signed: ${toText(error.output.stderr).trim()}`,
      next: 'Nothing was changed. Check user.signingKey and gpg.format, or land without signing.',
    });
  });
}
