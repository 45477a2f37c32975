import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { fromText, toText } from '../../shared/utf8';
import type { Draft } from './draft';
import { withIdentities } from './given-identities';
import { formatIdentity, parseIdentity, type Identity } from './identity';

export interface Commit {
  tree: string;
  parents: string[];
  /** From `recordedAuthor`. */
  author: Identity;
  committer: Identity;
  message: ByteString;
  /** The value of i18n.commitEncoding, in which the names and the message already are. */
  encoding?: string | undefined;
}

/** For commits that exist only so that git will work on their trees. */
export const placeholderIdentity: Identity = { name: 'Applique', email: '', date: '0 +0000' };

export function isUtf8Name(encoding: string | undefined): boolean {
  return encoding === undefined || /^utf-?8$/i.test(encoding);
}

/** U+FDD0 to U+FDEF, and the last two code points of each plane. */
const NONCHARACTER = /\xef\xb7[\x90-\xaf]|(?:\xef|[\xf0-\xf4][\x8f\x9f\xaf\xbf])\xbf[\xbe\xbf]/g;

/** In a UTF-8 commit, git reads each byte that is not part of a character as Latin-1, and recodes it. */
export function asValidUtf8(bytes: ByteString): ByteString {
  return fromText(toText(bytes)).replace(NONCHARACTER, fromText);
}

function refuseNul(message: ByteString): void {
  if (!message.includes('\0')) return;
  throw new Refusal({
    code: 'nul-in-message',
    message: 'a NUL byte in commit log message not allowed.',
    next: 'Edit the message, or ask the author to send the patch again.',
  });
}

/** Makes the commit in memory, byte for byte as git would, and returns its id. */
export function addCommit(
  draft: Draft,
  { tree, parents, author, committer, message, encoding }: Commit,
): string {
  refuseNul(message);
  const headers = [
    `tree ${tree}`,
    ...parents.map((parent) => `parent ${parent}`),
    `author ${formatIdentity(author)}`,
    `committer ${formatIdentity(committer)}`,
    ...(isUtf8Name(encoding) ? [] : [`encoding ${encoding}`]),
  ];
  const bytes = `${headers.join('\n')}\n\n${message}`;
  return draft.add('commit', isUtf8Name(encoding) ? asValidUtf8(bytes) : bytes);
}

/** Stores the draft, then has git make and sign one commit. An empty key is the user's default one. */
export async function storeSignedCommit(
  draft: Draft,
  commit: Commit,
  key: string,
  signal?: AbortSignal,
): Promise<string> {
  refuseNul(commit.message);
  await draft.store();
  const parents = commit.parents.flatMap((parent) => ['-p', parent]);
  return withIdentities(commit, (options, env) =>
    draft.repository.ask([...options, 'commit-tree', `-S${key}`, ...parents, commit.tree], {
      input: commit.message,
      signal,
      env,
    }),
  );
}

export function parseCommit(bytes: ByteString): Commit {
  const end = bytes.includes('\n\n') ? bytes.indexOf('\n\n') : bytes.length;
  const headers = bytes.slice(0, end).split('\n');
  const values = (name: string): ByteString[] =>
    headers.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
  return {
    tree: values('tree')[0] ?? '',
    parents: values('parent'),
    author: parseIdentity(values('author')[0] ?? ''),
    committer: parseIdentity(values('committer')[0] ?? ''),
    message: bytes.slice(end + 2),
    encoding: values('encoding')[0],
  };
}

export function firstLine(message: ByteString): ByteString {
  return message.split('\n', 1)[0] ?? '';
}
