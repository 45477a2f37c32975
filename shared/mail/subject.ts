import { isSpace, trim, type ByteString } from '../bytes';

/** What to take off the front of a subject: every `[tag]`, only those that say PATCH, or nothing at all. */
export type SubjectCleaning = 'all-tags' | 'patch-tags' | 'none';

export function collapseSpace(bytes: ByteString): ByteString {
  return bytes.replace(/[ \t\r\n]+/g, ' ');
}

const PREFIX = /re:(?!$)|[ \t:]+|\[[^\]]*\]/iy;

/** The title of the commit that a decoded Subject header gives. */
export function cleanSubject(subject: ByteString, cleaning: SubjectCleaning = 'all-tags'): ByteString {
  if (cleaning === 'none') return subject;
  let kept = '';
  let position = 0;
  for (;;) {
    PREFIX.lastIndex = position;
    const prefix = PREFIX.exec(subject)?.[0];
    if (prefix === undefined) return collapseSpace(trim(kept + subject.slice(position)));
    position += prefix.length;
    if (cleaning === 'patch-tags' && prefix.startsWith('[') && !prefix.includes('PATCH')) {
      kept += prefix;
      if (isSpace(subject.charCodeAt(position))) kept += subject.charAt(position++);
    }
  }
}
