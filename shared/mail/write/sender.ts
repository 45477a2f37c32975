import type { Author } from '../author';
import type { HeaderStyle } from './header-lines';
import type { Dated, MailOptions, SeriesContent } from './types';

export function committerOf({ committer }: SeriesContent): Author & Dated {
  if (!committer) throw new Error('The series was gathered without the identity that these options need.');
  return committer;
}

/** Null where each author is the sender. */
export function chosenSender(content: SeriesContent, { from }: MailOptions): Author | null {
  return from === 'committer' ? committerOf(content) : from;
}

export function headerStyle(charset: string, { forTransport, encodeHeaders }: MailOptions): HeaderStyle {
  return { charset, encode: forTransport ? 'strict' : encodeHeaders ? 'as-git' : 'never' };
}
