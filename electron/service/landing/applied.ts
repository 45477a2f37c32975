// Which patches of a series a branch holds already.
import type { CommitSummary } from '../../../shared/api/landing';
import type { ByteString } from '../../../shared/bytes';
import { pathOf, type FilePatch } from '../../../shared/patch/types';
import { toText } from '../../../shared/utf8';
import { firstLine } from '../../git/commit';
import type { Repository } from '../../git/repository';
import { fingerprintOf, isSameChange } from './fingerprint';
import type { Job } from './job';
import type { ReadPatch } from './readings';
import { keys, RecentCommits, type KnownCommit, type Window } from './recent-commits';
import { readHistory } from './records';

/** Commits from this long before the posting are searched too. */
const SLACK_SECONDS = 3 * 24 * 3600;

/** By git folder. What is known of a commit never goes out of date. */
const recentCommits = new Map<string, RecentCommits>();

function changedPathsOf(files: readonly FilePatch[]): ByteString[] {
  return files
    .flatMap(({ kind, oldPath, newPath }) => [kind === 'copy' ? null : oldPath, newPath])
    .filter((path) => path !== null);
}

const subjectOf = ({ patch }: ReadPatch): string => toText(firstLine(patch.message));

/** Whether a commit to the same paths goes between the very blobs that the `index` lines name. This needs no diff. */
function hasSameBlobs({ files }: KnownCommit, patch: readonly FilePatch[]): boolean {
  const made = new Map(files.map((file) => [file.path, file]));
  return patch.every((file) => {
    const { oldId, newId } = made.get(pathOf(file)) ?? {};
    return file.oldId && file.newId && oldId?.startsWith(file.oldId) && newId?.startsWith(file.newId);
  });
}

/** Our own landings are known even where neither message nor diff gives them away. */
function landedCommits(repository: Repository): Map<string | null, string[]> {
  const byMail = new Map<string | null, string[]>();
  for (const { id, messageId } of readHistory(repository).flatMap((record) => record.commits))
    byMail.set(messageId, [...(byMail.get(messageId) ?? []), id]);
  return byMail;
}

function commitsNaming(
  read: ReadPatch,
  window: Window,
  landed: string[],
  sharesItsMail: boolean,
): KnownCommit[] {
  const { messageId } = read.patch;
  if (messageId === null) return [];
  const paths = keys.paths(changedPathsOf(read.files));
  // A link may also point to a patch that was only discussed, and a mail may hold several.
  const resembles = (commit: KnownCommit): boolean =>
    commit.subject === subjectOf(read) || keys.paths(commit.files.map(({ path }) => path)) === paths;
  const named = [...window.find(keys.messageId(messageId)), ...landed.flatMap((id) => window.get(id) ?? [])];
  if (sharesItsMail)
    return [...named, ...window.find(keys.link(messageId))].filter((one) => one.subject === subjectOf(read));
  return [...named, ...window.find(keys.link(messageId)).filter(resembles)];
}

/** The commit of each patch that has one, by patch id. A commit that was reverted does not count. */
export async function findApplied(
  repository: Repository,
  tip: string,
  { patches, postedAt }: Job,
): Promise<Map<string, CommitSummary>> {
  const recent = recentCommits.get(repository.layout.commonDir) ?? new RecentCommits();
  recentCommits.set(repository.layout.commonDir, recent);
  const window = await recent.window(repository, tip, postedAt / 1000 - SLACK_SECONDS);
  const stands = (commit: KnownCommit): boolean => !window.find(keys.revertOf(commit.id)).some(stands);
  const searches = patches.map((read) => {
    const { files } = read;
    const alike = files.length > 0 ? window.find(keys.paths(changedPathsOf(files))).filter(stands) : [];
    const exact = alike.filter((commit) => hasSameBlobs(commit, files));
    return { read, exact, toCompare: exact.length > 0 ? [] : alike };
  });
  const fingerprints = await recent.fingerprints(
    repository,
    searches.flatMap(({ toCompare }) => toCompare),
  );
  const landed = landedCommits(repository);
  const found = new Map<string, CommitSummary>();
  const claimed = new Set<string>();
  for (const { read, exact, toCompare } of searches) {
    const { id, messageId } = read.patch;
    const wanted = toCompare.length > 0 ? fingerprintOf(read.files) : null;
    const sameChange = toCompare.filter((commit) => {
      const made = fingerprints.get(commit.id);
      return wanted && made && isSameChange(wanted, made, commit.subject === subjectOf(read));
    });
    const naming = commitsNaming(read, window, landed.get(messageId) ?? [], id !== messageId);
    const commit = [...exact, ...sameChange, ...naming].find((one) => !claimed.has(one.id) && stands(one));
    if (!commit) continue;
    claimed.add(commit.id);
    found.set(id, { id: commit.id, subject: commit.subject });
  }
  return found;
}
