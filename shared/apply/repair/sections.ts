// A damaged patch cut at its headers, since its line counts lead nowhere.
import { splitLines, type ByteString } from '../../bytes';
import { Cursor } from '../../patch/cursor';
import { openHunk } from '../../patch/hunk';
import { readPatch, type ParseOptions } from '../../patch/parse';
import type { FilePatch, Hunk } from '../../patch/types';
import { withPlainSpaces, type Harm } from './harm';

export interface LooseHunk {
  /** The `@@` line alone. */
  head: Hunk;
  /** Everything up to the next header, so a signature too. */
  lines: ByteString[];
}

export interface Section {
  /** Prose, or all that a file has before its first hunk. */
  header: ByteString;
  /** What that header says; null for prose. */
  file: FilePatch | null;
  hunks: LooseHunk[];
}

const WRAPPED_NAME = /^(diff --git(?: a\/[^ \n]+)?|---|\+\+\+) ?\n(?=[ab]\/[^ \n])/gm;
const HEADER_LINE =
  /^(?:diff|index|@@|(?:new|deleted|old)(?: |\xc2?\xa0)(?:file|mode)|---|\+\+\+)(?: |\xc2?\xa0)/;

/** The kind of file header that starts at this line, if one does. */
function headerAt(lines: readonly ByteString[], at: number): FilePatch['format'] | null {
  const sees = (ahead: number, start: string): boolean =>
    withPlainSpaces(lines[at + ahead]?.slice(0, 16) ?? '').startsWith(start);
  if (sees(0, 'diff --git ')) return 'git';
  return sees(0, '--- ') && sees(1, '+++ ') && sees(2, '@@ -') ? 'plain' : null;
}

/** Also undoes what the headers have suffered, which needs no proof: they cannot be read otherwise. */
export function sectionsOf(patch: ByteString, options: ParseOptions): { sections: Section[]; harms: Harm[] } {
  const unwrapped = patch.replace(WRAPPED_NAME, '$1 ').replace(WRAPPED_NAME, '$1 ');
  const harms: Harm[] = unwrapped === patch ? [] : ['wrapped'];
  const lines = splitLines(unwrapped.endsWith('\n') ? unwrapped : `${unwrapped}\n`);
  let section: Section = { header: '', file: null, hunks: [] };
  const sections = [section];
  let inGitHeader = false;
  lines.forEach((line, at) => {
    const format = headerAt(lines, at);
    if (format === 'git' || (format === 'plain' && !inGitHeader))
      sections.push((section = { header: '', file: null, hunks: [] }));
    const plain = HEADER_LINE.test(line) ? withPlainSpaces(line) : line;
    const head = sections.length > 1 && plain.startsWith('@@ -') ? openHunk(new Cursor(plain, at + 1)) : null;
    inGitHeader = format === 'git' || (inGitHeader && !head);
    const hunk = section.hunks.at(-1);
    if (head) section.hunks.push({ head, lines: [] });
    else if (hunk) hunk.lines.push(line);
    else section.header += plain;
    if (plain !== line && !hunk) harms.push('no-break-space');
  });
  for (const one of sections.slice(1)) {
    const { files, broken } = readPatch(`${one.header}@@ -0,0 +0,0 @@\n`, options);
    one.file = broken ?? files[0] ?? null;
  }
  return { sections, harms };
}
