/** What the front of a subject says: `Re: [list] [RFC PATCH net-next v3 02/10] title`. */
export interface Subject {
  title: string;
  /** `Re:` or its like stands before the patch tag. */
  reply: boolean;
  /** It says PATCH, RFC or RESEND, or names a version. */
  tagged: boolean;
  version: number | null;
  number: number | null;
  total: number | null;
  /** The other words in brackets. */
  tags: string[];
}

const REPLY = /(?:re|aw|sv|vs|antw|odp|rep|res|ynt|回复|回覆|答复)(?:\[\d+\]|\^\d+)? ?[:：]/iy;
const PASSING = /(?:fwd?|wg|tr|转发) ?[:：]|(?:rfc|resend|ping|subject|bug#\d+):? ?(?=\[)|[ :]+/iy;
const BRACKETS = /\[([^\]]{0,200})\]/y;
const COUNTER = /(?<![\d/]|\d\.)(\d{1,9}) ?(?:\/| of ) ?(\d{1,9}|[nx]+\b)(?![\d/]|\.\d)/gi;
const VERSION =
  /(?<=^|[^a-z\d]|patch|rfc|resend)(?:v|ver\.? ?|version )(\d{1,4}(?:\.\d{1,2})?)(?![\d.]|-rc|(?!patch|resend|rfc)[a-z])/gi;
const SAYS_PATCH = /(?<![a-z-])patch(?:\b|v?\d)/i;
const PATCH_WORD = /^patch(?:es|set)?$/i;

function readBrackets(words: string, subject: Subject): void {
  let rest = words;
  // Of two counters the last is the mail's own: `[PATCH 5/6 1/2]` is part of what was once a patch 5.
  const counter = [...rest.matchAll(COUNTER)].at(-1);
  if (counter && subject.number === null) {
    subject.number = Number(counter[1]);
    subject.total = Number(counter[2]) || null;
    rest = rest.replace(COUNTER, ' ');
  }
  // `v6.1` beside `v2` is a branch.
  const versions = [...rest.matchAll(VERSION)];
  const version = versions.find(([text]) => !text.includes('.')) ?? versions[0];
  if (version && subject.version === null) {
    subject.version = Number(version[1]);
    subject.tagged = true;
    rest = `${rest.slice(0, version.index)} ${rest.slice(version.index + version[0].length)}`;
  }
  for (const word of rest.split(/[ ,;[]+|(?<=patch)[/_-]|[/_-](?=patch)/i)) {
    subject.tagged ||= /^(?:patch|(?:rf[ct]|resend|repost)$)/i.test(word);
    if (/[\p{L}\d]/u.test(word) && !PATCH_WORD.test(word) && !subject.tags.includes(word))
      subject.tags.push(word);
  }
}

const LONGEST_SUBJECT = 2000;

/** `[PATCH v8] [v7,2/2]`: a commit's title may still carry the prefix of an earlier posting. */
function isStale(words: string, before: string): boolean {
  const both = (pattern: RegExp): boolean => words.search(pattern) >= 0 && before.search(pattern) >= 0;
  return SAYS_PATCH.test(before) && (both(SAYS_PATCH) || both(VERSION));
}

export function parseSubject(header: string): Subject {
  const text = header.slice(0, LONGEST_SUBJECT).replace(/[\s\0]+/g, ' ');
  const subject: Subject = {
    title: '',
    reply: false,
    tagged: false,
    version: null,
    number: null,
    total: null,
    tags: [],
  };
  let position = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const found = pattern.exec(text);
    if (found) position = pattern.lastIndex;
    return found;
  };
  for (;;) {
    const brackets = take(BRACKETS);
    if (brackets && isStale(brackets[1] ?? '', text.slice(0, brackets.index))) continue;
    if (brackets) readBrackets(brackets[1] ?? '', subject);
    // After the tag, `res:` is more likely the name of a subsystem.
    else if (!subject.tagged && subject.number === null && take(REPLY)) subject.reply = true;
    else if (!(subject.tagged ? take(/[ :]+|re:/iy) : take(PASSING))) break;
  }
  return { ...subject, title: text.slice(position).trim() };
}
