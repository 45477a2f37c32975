import { splitLines, trimEnd, type ByteString } from '../bytes';
import type { FilePatch } from '../patch/types';
import type { WhitespaceRule } from './whitespace-rule';

export type WhitespaceFault =
  'blank-at-eol' | 'blank-at-eof' | 'space-before-tab' | 'indent-with-non-tab' | 'tab-in-indent';

export interface WhitespaceError {
  /** Its number in the patch. */
  line: number;
  faults: WhitespaceFault[];
  /** Without sign and LF. */
  text: ByteString;
}

function indentOf(text: ByteString): ByteString {
  let end = 0;
  while (text[end] === ' ' || text[end] === '\t') end++;
  return text.slice(0, end);
}

/** What is wrong with a line, given without its LF. */
export function faultsOf(line: ByteString, rule: WhitespaceRule): WhitespaceFault[] {
  const faults: WhitespaceFault[] = [];
  const whole = rule.crAtEol && line.endsWith('\r') ? line.slice(0, -1) : line;
  const text = rule.blankAtEol ? trimEnd(whole) : whole;
  if (text.length < whole.length) faults.push('blank-at-eol');
  const indent = indentOf(text);
  const spaceBeforeTab = rule.spaceBeforeTab && indent.includes(' \t');
  if (spaceBeforeTab) faults.push('space-before-tab');
  if (rule.indentWithNonTab && indent.length - indent.lastIndexOf('\t') > rule.tabWidth)
    faults.push('indent-with-non-tab');
  // A tab that was just blamed for the space before it is not blamed again.
  if (rule.tabInIndent && (spaceBeforeTab ? /(?:^|\t)\t/.test(indent) : indent.includes('\t')))
    faults.push('tab-in-indent');
  return faults;
}

function expandTabs(indent: ByteString, tabWidth: number): ByteString {
  let column = 0;
  for (const byte of indent) column += byte === '\t' ? tabWidth - (column % tabWidth) : 1;
  return ' '.repeat(column);
}

/** Each full run of spaces becomes a tab, and a shorter one that a tab follows goes. */
function packIntoTabs(indent: ByteString, tabWidth: number): ByteString {
  return indent.replace(/ +/g, (run, at: number) => {
    const left = at + run.length === indent.length ? run.length % tabWidth : 0;
    return '\t'.repeat(Math.floor(run.length / tabWidth)) + ' '.repeat(left);
  });
}

function fixIndent(text: ByteString, rule: WhitespaceRule): ByteString {
  const indent = indentOf(text);
  const tabbed = indent.slice(0, indent.lastIndexOf('\t') + 1);
  const misplaced = rule.spaceBeforeTab && tabbed.includes(' ');
  if (rule.indentWithNonTab && (misplaced || indent.includes(' '.repeat(rule.tabWidth))))
    return packIntoTabs(indent, rule.tabWidth) + text.slice(indent.length);
  if (misplaced) return packIntoTabs(tabbed, rule.tabWidth) + text.slice(tabbed.length);
  return rule.tabInIndent && tabbed ? expandTabs(tabbed, rule.tabWidth) + text.slice(tabbed.length) : text;
}

/** The line as `--whitespace=fix` leaves it. Git drops a lone CR without counting that as a fix. */
export function fixLine(line: ByteString, rule: WhitespaceRule): { text: ByteString; counts: boolean } {
  const ending = !rule.blankAtEol || !line.endsWith('\n') ? '' : line.endsWith('\r\n') ? '\r\n' : '\n';
  const before = line.slice(0, line.length - ending.length);
  const after = fixIndent(rule.blankAtEol ? trimEnd(before) : before, rule);
  return { text: after + (rule.crAtEol ? ending : ending.slice(-1)), counts: after !== before };
}

function isOldLineWithCrlf(raw: ByteString): boolean {
  return raw.endsWith('\r\n') && (raw.startsWith(' ') || raw.startsWith('-'));
}

/** Whether the patch shows that the file has CRLF line ends already. They are then no error. */
export function expectsCrlf({ hunks }: FilePatch): boolean {
  return hunks.some(({ body }) => body.includes('\r\n') && splitLines(body).some(isOldLineWithCrlf));
}

/** Errors in the lines that a patch adds. Under `fixing`, git reports those in its context too. */
export function whitespaceErrorsIn(
  file: FilePatch,
  pathRule: WhitespaceRule,
  fixing: boolean,
): WhitespaceError[] {
  const errors: WhitespaceError[] = [];
  const checksContext = fixing && !file.reversed;
  let rule = pathRule;
  for (const hunk of file.hunks) {
    splitLines(hunk.body).forEach((raw, index) => {
      if (!rule.crAtEol && isOldLineWithCrlf(raw)) rule = { ...rule, crAtEol: true };
      if (!raw.startsWith('+') && !(checksContext && raw.startsWith(' '))) return;
      const text = raw.slice(1, -1);
      const faults = faultsOf(text, rule);
      if (faults.length > 0) errors.push({ line: hunk.line + 1 + index, faults, text });
    });
  }
  return errors;
}
