const LINK = /\b(?:https?:\/\/|mailto:)[^\s<>"\p{C}]+/giu;

function withoutSentenceEnd(link: string): string {
  let unopened = link.split(')').length - link.split('(').length;
  let end = link.length;
  while (".,;:!?']".includes(link.charAt(end - 1)) || (link[end - 1] === ')' && unopened-- > 0)) end--;
  return link.slice(0, end);
}

/** Plain text at the even indexes, and one http, https or mailto link at each odd one. */
export function splitAtLinks(text: string): string[] {
  const parts: string[] = [];
  let taken = 0;
  for (const { 0: found, index } of text.matchAll(LINK)) {
    const link = withoutSentenceEnd(found);
    if (!link.includes(':')) continue;
    parts.push(text.slice(taken, index), link);
    taken = index + link.length;
  }
  return [...parts, text.slice(taken)];
}
