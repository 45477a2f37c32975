import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { toText } from '../../shared/utf8';
import type { Repository } from './repository';
import { runGit, type GitPlace } from './run';
import { gitIsAtLeast } from './version';

export interface Identity {
  name: ByteString;
  email: ByteString;
  /** As a commit holds it: seconds since 1970 and a zone, `1767693600 +0100`. */
  date: string;
}

export function formatIdentity({ name, email, date }: Identity): ByteString {
  return `${name} <${email}> ${date}`;
}

export function parseIdentity(line: ByteString): Identity {
  const open = line.indexOf('<');
  const close = line.lastIndexOf('>');
  return {
    name: line.slice(0, Math.max(open - 1, 0)),
    email: line.slice(open + 1, close),
    date: line.slice(close + 2),
  };
}

/** Who commits, and when: now, unless GIT_COMMITTER_DATE says otherwise. */
export async function readCommitter({ place }: Pick<Repository, 'place'>): Promise<Identity> {
  const { code, stdout, stderr } = await runGit(['var', 'GIT_COMMITTER_IDENT'], { ...place, accept: [128] });
  if (code === 0) return parseIdentity(stdout.slice(0, -1));
  const reason = toText(stderr)
    .trim()
    .split('\n')
    .at(-1)
    ?.replace(/^fatal: /, '');
  throw new Refusal({
    code: 'no-identity',
    message: `Committer identity unknown: ${reason}.`,
    next: 'Set yours with `git config --global user.name "Your Name"` and `git config --global user.email you@example.org`.',
  });
}

/** Never fails: where no identity is set, git makes one from the account and the host name. */
export async function guessCommitter({ place }: Pick<Repository, 'place'>): Promise<Identity> {
  const { stdout } = await runGit(['var', '-l'], place);
  const label = 'GIT_COMMITTER_IDENT=';
  return parseIdentity(stdout.slice(stdout.lastIndexOf(label) + label.length).split('\n', 1)[0] ?? '');
}

function tidy(part: ByteString, punctuation: string): ByteString {
  const isTrimmed = (at: number): boolean =>
    part.charCodeAt(at) <= 0x20 || punctuation.includes(part.charAt(at));
  let start = 0;
  let end = part.length;
  while (start < end && isTrimmed(start)) start++;
  while (start < end && isTrimmed(end - 1)) end--;
  return part.slice(start, end).replace(/[\0\n<>]/g, '');
}

/** An author as the installed git records them: no punctuation at the ends, no delimiters inside. */
export async function recordedAuthor({ name, email, date }: Identity): Promise<Identity> {
  const both = (punctuation: string): Identity => ({
    name: tidy(name, punctuation),
    email: tidy(email, punctuation),
    date,
  });
  const withDots = both(`,:;<>"\\'`);
  const withoutDots = both(`.,:;<>"\\'`);
  // Git keeps the dot of "Jr." since 2.42. Its version is asked only where that matters.
  const same = formatIdentity(withDots) === formatIdentity(withoutDots);
  const author = same || (await gitIsAtLeast(2, 42)) ? withDots : withoutDots;
  if (author.name !== '') return author;
  throw new Refusal({
    code: 'no-author',
    message: name
      ? `name consists only of disallowed characters: ${toText(name)}`
      : `empty ident name (for <${toText(email)}>) not allowed`,
    next: 'Give the patch a From: line with a name and an address.',
  });
}

/** Fails in git's words unless an address is set, or can be guessed with a domain. No name is needed. */
export async function requireCommitterEmail(place: GitPlace): Promise<void> {
  await runGit(['var', 'GIT_COMMITTER_IDENT'], {
    ...place,
    env: { ...place.env, GIT_COMMITTER_NAME: 'Anyone' },
  });
}
