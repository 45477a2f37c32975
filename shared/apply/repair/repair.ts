// Mends a patch that mail has damaged, where the repository proves the result. Never used by `am` or `apply`.
import { splitLines, type ByteString } from '../../bytes';
import { DIRECTORY_MODE, isSubmodule } from '../../patch/modes';
import { parsePatch, type ParseOptions } from '../../patch/parse';
import { pathOf, type FilePatch } from '../../patch/types';
import { blobId, type Hashing } from '../apply-binary';
import { applyHunks } from '../apply-hunks';
import type { TreeView } from '../tree-view';
import { DEFAULT_RULE } from '../whitespace-rule';
import { doubtsAbout, readingsOf, type Reading } from './added-lines';
import { Aligner, mayContinue, Skeletal, type AlignedLine, type Alignment } from './align';
import type { Harm } from './harm';
import { sectionsOf, type LooseHunk, type Section } from './sections';

export interface Repair {
  path: ByteString;
  harms: Harm[];
  /** The result has the id on the `index` line; or each hunk fits one place, and no added line is in doubt. */
  proof: 'blob-id' | 'one-match';
}

export interface Damage {
  path: ByteString;
  harms: Harm[];
  obstacle: 'added-lines-in-doubt' | 'several-matches' | 'unreadable';
}

export type RepairResult =
  /** Nothing that the tree shows to be damage. The patch may still not apply. */
  | { kind: 'none' }
  | { kind: 'repaired'; patch: ByteString; repairs: Repair[] }
  | { kind: 'damaged'; damage: Damage };

export type RepairOptions = Hashing & Pick<ParseOptions, 'directory'>;

/** Lines compared in all before the search gives up, which bounds its time on repetitive files. */
const MOST_STEPS = 3_000_000;
/** A shorter abbreviation could fit one of the readings by chance. */
const SHORTEST_PROOF = 7;
/** The sign takes the first column, so an expanded tab leaves seven spaces. */
const INDENT_TO_TAB_STOP = /\n\+ {7}(?: {8})*[^ ]/;
const NO_NEWLINE = '\n\\ No newline at end of file\n';

interface AlignedFile {
  section: Section;
  file: FilePatch;
  content: ByteString;
  /** The file is the blob that the patch was made from. */
  isBase: boolean;
  /** For each hunk, the places where it fits: none, one, or the first two. */
  fits: Alignment[][];
}

function sectionText({ header, hunks }: Section): ByteString {
  return header + hunks.map(({ head, lines }) => head.text + lines.join('')).join('');
}

function fitsOf(hunk: LooseHunk, file: Skeletal, isBase: boolean, budget: { steps: number }): Alignment[] {
  const { oldStart, oldCount, text } = hunk.head;
  const mailed = new Skeletal(hunk.lines);
  const stated = oldCount === 0 ? oldStart : oldStart - 1;
  const [first, last] = isBase || oldCount === 0 ? [stated, stated] : [0, file.lines.length - oldCount];
  const fits: Alignment[] = [];
  // The heading on the `@@` line may have been wrapped too.
  for (const skipped of mayContinue(text, hunk.lines[0]) ? [0, 1] : [0]) {
    for (let start = first; start <= last; start++) {
      const aligner = new Aligner(hunk, mailed, file, skipped, start);
      const fit = aligner.run();
      if ((budget.steps -= aligner.steps) < 0) return [];
      if (fit?.harms.size === 0) return [fit];
      // In another version of the file, odd spacing is more likely its own than the mail's doing.
      if (fit && fits.length < 2 && (isBase || !fit.harms.has('other-whitespace'))) fits.push(fit);
    }
    if (fits.length > 0) break;
  }
  return fits;
}

function alignFile(
  section: Section,
  view: TreeView,
  hashing: Hashing,
  budget: { steps: number },
): AlignedFile | null {
  const { file } = section;
  if (!file || section.hunks.length === 0) return null;
  const mode = file.oldPath === null ? null : view.mode(file.oldPath);
  if (file.oldPath !== null && (mode === null || mode === DIRECTORY_MODE || isSubmodule(mode))) return null;
  const content = file.oldPath === null ? '' : view.read(file.oldPath);
  const isBase = file.oldPath === null || hasId(content, file.oldId, hashing);
  const lines = new Skeletal(splitLines(content));
  return {
    section,
    file,
    content,
    isBase,
    fits: section.hunks.map((hunk) => fitsOf(hunk, lines, isBase, budget)),
  };
}

function hasId(content: ByteString, id: string | null, hashing: Hashing): boolean {
  return id !== null && id.length >= SHORTEST_PROOF && blobId(content, hashing).startsWith(id);
}

function lineText(line: AlignedLine, { restore }: Reading): ByteString {
  if (line.sign !== '+') return line.sign + line.text + (line.text.endsWith('\n') ? '' : NO_NEWLINE);
  return line.ended
    ? `+${restore(line.pieces)}\n`
    : `+${restore(line.pieces).replace(/\r$/, '')}${NO_NEWLINE}`;
}

/** A hunk that fits nowhere stays as it was mailed. */
function rebuilt({ section, fits }: AlignedFile, reading: Reading): ByteString {
  const hunks = section.hunks.map(({ head, lines }, index) => {
    const { lines: aligned = [], used = 0 } = fits[index]?.[0] ?? {};
    return head.text + aligned.map((line) => lineText(line, reading)).join('') + lines.slice(used).join('');
  });
  return section.header + hunks.join('');
}

function isProven(text: ByteString, { file, content }: AlignedFile, hashing: Hashing): boolean {
  const parsed = parsePatch(text);
  const hunks = parsed.ok ? parsed.value[0]?.hunks : undefined;
  if (!hunks) return false;
  const policy = { action: 'nowarn', rule: DEFAULT_RULE, fixesLines: false } as const;
  return hasId(applyHunks(content, hunks, {}, policy).content, file.newId, hashing);
}

function harmsOf({ fits }: AlignedFile): Harm[] {
  return fits.flatMap(([fit]) => [...(fit?.harms ?? [])]);
}

/** `harms` are those of the whole patch: a mailer that spoilt one file has spoilt them all. */
function repairFile(
  aligned: AlignedFile,
  harms: ReadonlySet<Harm>,
  hashing: Hashing,
): { text: ByteString; repair: Repair } | Damage {
  const { section, file, content, fits, isBase } = aligned;
  const path = pathOf(file);
  const own = new Set(harmsOf(aligned));
  if (fits.some((places) => places.length > 1)) return { path, harms: [...own], obstacle: 'several-matches' };
  const lines = fits.flatMap(([fit]) => fit?.lines ?? []);
  const added = lines.flatMap((line) => (line.sign === '+' ? [line.pieces] : []));
  const readings = [...readingsOf(added, own.has('lost-cr'))];
  const done = (reading: Reading, proof: Repair['proof']): { text: ByteString; repair: Repair } => ({
    text: rebuilt(aligned, reading),
    repair: { path, harms: [...new Set([...own, ...reading.harms])], proof },
  });
  const provable = isBase && file.newId !== null && file.kind !== 'delete';
  const proven =
    provable && readings.find((reading) => isProven(rebuilt(aligned, reading), aligned, hashing));
  if (proven) return done(proven, 'blob-id');

  // A mailer that wraps lines seldom spares tabs. That shows in a missed blob id, or a file that has some.
  const mailed = sectionText(section);
  const hadTabs = provable || content.includes('\t') || INDENT_TO_TAB_STOP.test(mailed);
  const mayLackTabs = harms.has('wrapped') && hadTabs && !mailed.includes('\t');
  const suspected = mayLackTabs ? new Set<Harm>([...harms, 'tabs-to-spaces']) : harms;
  const doubts = new Set(added.flatMap((pieces) => doubtsAbout(pieces, suspected)));
  const mixedEnds = lines.some(
    (line) => line.sign !== '+' && line.text.endsWith('\n') && !line.text.endsWith('\r\n'),
  );
  if (own.has('lost-cr') && mixedEnds && added.length > 0) doubts.add('lost-cr');
  const [likeliest] = readings;
  if (doubts.size > 0 || !likeliest) return { path, harms: [...doubts], obstacle: 'added-lines-in-doubt' };
  return done(likeliest, 'one-match');
}

/** The headers of a patch that may be too damaged to parse. Fetch what they need before `repairPatch`. */
export function headersOf(patch: ByteString, options: Pick<ParseOptions, 'directory'>): FilePatch[] {
  return sectionsOf(patch, options).sections.flatMap(({ file }) => file ?? []);
}

/** CRs that a list put on every line, headers too, need no proof and must be gone already. */
export function repairPatch(patch: ByteString, view: TreeView, options: RepairOptions): RepairResult {
  const { sections, harms: headerHarms } = sectionsOf(patch, { directory: options.directory });
  const budget = { steps: MOST_STEPS };
  const files = sections.map((section) => alignFile(section, view, options, budget));
  const harms = new Set([...headerHarms, ...files.flatMap((file) => (file ? harmsOf(file) : []))]);
  const texts = sections.map(sectionText);
  const repairs: Repair[] = [];
  for (const [index, aligned] of files.entries()) {
    if (!aligned) continue;
    const result = repairFile(aligned, harms, options);
    if ('obstacle' in result) return { kind: 'damaged', damage: result };
    if (result.repair.harms.length === 0) continue;
    texts[index] = result.text;
    repairs.push(result.repair);
  }
  const named = sections.find(({ file }) => file)?.file;
  if (named && repairs.length === 0 && headerHarms.length > 0)
    repairs.push({ path: pathOf(named), harms: [...new Set(headerHarms)], proof: 'one-match' });
  const [first] = repairs;
  if (!first) return { kind: 'none' };
  const repaired = texts.join('');
  if (parsePatch(repaired).ok) return { kind: 'repaired', patch: repaired, repairs };
  return { kind: 'damaged', damage: { path: first.path, harms: first.harms, obstacle: 'unreadable' } };
}
