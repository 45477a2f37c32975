// Reads from the repository all that the mails of a series are written from.
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { divideMessage } from '../../../shared/mail/write/message-parts';
import { formatPerson, parsePerson } from '../../../shared/mail/write/person';
import type { SeriesContent } from '../../../shared/mail/write/types';
import { fromText, toText } from '../../../shared/utf8';
import { commitNotes, diffCommits, diffTrees } from '../../git/commit-diffs';
import { formatIdentity, guessCommitter, readCommitter, requireCommitterEmail } from '../../git/identity';
import type { Repository } from '../../git/repository';
import { includedBranches } from '../../git/revisions';
import type { GitPlace } from '../../git/run';
import { shortlog } from '../../git/series-summaries';
import { findBase } from './base';
import { readCommitText, recoded } from './commits';
import { checkComparisons, readInterdiff, readRangeDiff } from './comparisons';
import { diffArguments } from './diff-options';
import { shownNotes, type SeriesRequest } from './request';
import { selectCommits, type Selection } from './selection';

export interface GatherOptions {
  /** Git signs off only with an identity that is set, needs just the address for a Message-ID, and else guesses. */
  committer?: 'required' | 'addressed' | 'guessed' | 'for-cover';
  /** Whole lines, as git would print them. */
  onWarning?: (text: ByteString) => void;
  onProgress?: (done: number, total: number) => void;
}

export interface GatheredSeries extends SeriesContent {
  /** The branch whose tip was asked for, if any. */
  branch: string | null;
}

/** Git runs where the user stands, since paths and --relative start there. */
async function placeFor(repository: Repository): Promise<GitPlace> {
  const { cwd, env } = repository.place;
  const external = (await repository.config()).get('diff.external');
  return {
    cwd: path.join(cwd, toText(repository.layout.prefix)),
    env: {
      ...env,
      ...(external && { GIT_EXTERNAL_DIFF: process.env.GIT_EXTERNAL_DIFF ?? toText(external) }),
    },
  };
}

async function branchOf(place: GitPlace, { tipWords }: Selection): Promise<string | null> {
  return (tipWords && (await includedBranches(place, tipWords))[0]) ?? null;
}

/** Git recodes each name and title by itself, so one that the charset cannot hold spoils no other. */
async function readShortlog(repository: Repository, ids: string[], encoding: string): Promise<ByteString> {
  const commits = await Promise.all(ids.map((id) => readCommitText(repository, id, 'UTF-8')));
  const entries = commits.map(({ author, message }) => ({
    author: recoded(formatPerson(author ?? { name: '', email: '' }), 'UTF-8', encoding),
    title: recoded(divideMessage(message).title.join(' '), 'UTF-8', encoding),
  }));
  return shortlog(repository.place, entries.reverse());
}

async function readNotes(
  place: GitPlace,
  ids: string[],
  request: SeriesRequest,
  warn: (text: ByteString) => void,
): Promise<ByteString[]> {
  const options = shownNotes(request);
  if (options.length === 0) return [];
  const { notes, warnings } = await commitNotes(place, ids, [
    ...options,
    `--encoding=${request.encoding || 'none'}`,
  ]);
  if (warnings) warn(warnings);
  return notes;
}

/** Like Promise.all, but the failure reported is the first in order, not the first in time. */
async function inOrder<const Jobs extends readonly unknown[]>(
  jobs: Jobs,
): Promise<{ -readonly [Index in keyof Jobs]: Awaited<Jobs[Index]> }> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}

export async function gatherSeries(
  repository: Repository,
  request: SeriesRequest,
  { committer: need = 'required', onWarning = () => undefined, onProgress }: GatherOptions = {},
): Promise<GatheredSeries> {
  const place = await placeFor(repository);
  const selection = await selectCommits(place, request);
  const { ids, origin } = selection;
  if (selection.warnings) onWarning(selection.warnings);
  const options = await diffArguments(repository, request, selection.paths);
  const any = ids.length > 0;
  const hasCover = any && (request.coverLetter === 'auto' ? ids.length > 1 : request.coverLetter);
  if (any) checkComparisons(request, hasCover || ids.length === 1);

  if (any && need === 'addressed') await requireCommitterEmail(place);
  // The diffs take longest, so they start first. With no commits, git still checks their options.
  const reading = diffCommits(place, ids, options.patch, (done) => onProgress?.(done, ids.length));
  const texts = Promise.all(ids.map((id) => readCommitText(repository, id, request.encoding)));
  const [diffs, commits, committer, notes, branch, interdiff, rangeDiff, base, log, diffstat] = await inOrder(
    [
      reading,
      texts,
      need === 'required'
        ? readCommitter(repository)
        : need !== 'for-cover' || hasCover
          ? guessCommitter(repository)
          : null,
      readNotes(place, ids, request, onWarning),
      need === 'required' || hasCover ? branchOf(place, selection) : null,
      any ? readInterdiff(place, request, selection, options.interdiff) : null,
      any ? readRangeDiff(place, request, selection, hasCover, onWarning) : null,
      any ? texts.then((all) => findBase(repository, request.base, all)) : null,
      hasCover ? readShortlog(repository, ids, request.encoding) : null,
      hasCover && origin ? diffTrees(place, origin, ids.at(-1) ?? '', options.coverStat) : null,
    ],
  );
  const description = (await repository.config()).get(`branch.${fromText(branch ?? '')}.description`) ?? '';
  return {
    commits: commits.map((commit, index) => ({
      ...commit,
      notes: notes[index] ?? '',
      diff: diffs[index] ?? null,
    })),
    encoding: request.encoding,
    committer: committer && parsePerson(formatIdentity(committer)),
    stamp: Math.floor(Date.now() / 1000),
    cover: log === null ? null : { description, shortlog: log, diffstat },
    base,
    interdiff,
    rangeDiff,
    branch,
  };
}
