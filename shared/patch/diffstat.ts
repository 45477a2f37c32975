import type { ByteString } from '../bytes';
import { formatMode } from './modes';
import { quotePath } from './quoting';
import { pathOf, sourcePathOf, type FilePatch } from './types';

export interface Totals {
  files: number;
  added: number;
  deleted: number;
}

const WIDEST_NAME = 50;
const NAME_AND_BAR = 70;

export function totalsOf(files: readonly FilePatch[]): Totals {
  const totals = { files: files.length, added: 0, deleted: 0 };
  for (const { added, deleted } of files) {
    totals.added += added;
    totals.deleted += deleted;
  }
  return totals;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** ` 2 files changed, 1 insertion(+)` */
function totalsLine({ files, added, deleted }: Totals): ByteString {
  const parts = [`${counted(files, 'file')} changed`];
  if (files > 0 && (added > 0 || deleted === 0)) parts.push(`${counted(added, 'insertion')}(+)`);
  if (files > 0 && (deleted > 0 || added === 0)) parts.push(`${counted(deleted, 'deletion')}(-)`);
  return ` ${parts.join(', ')}\n`;
}

function fitName(name: ByteString, width: number): ByteString {
  if (name.length <= width) return name.padEnd(width);
  const tail = name.slice(3 - width);
  return `...${tail.slice(Math.max(tail.indexOf('/'), 0))}`.padEnd(width);
}

/** The output of `--stat`. Columns are sized for the files of `scale`. */
export function formatStat(files: readonly FilePatch[], quoteHighBytes = true, scale = files): ByteString {
  const quote = (path: ByteString): ByteString => quotePath(path, quoteHighBytes);
  let longest = 0;
  let largest = 0;
  for (const file of scale) {
    longest = Math.max(longest, quote(pathOf(file)).length, quote(sourcePathOf(file)).length);
    largest = Math.max(largest, file.added + file.deleted);
  }
  const width = Math.min(longest, WIDEST_NAME);
  const room = Math.min(largest, NAME_AND_BAR - width);
  const scaled = (lines: number): number => largest && Math.floor((lines * room + (largest >> 1)) / largest);
  const rows = files.map((file) => {
    const lines = file.added + file.deleted;
    const bar = '+'.repeat(scaled(file.added)).padEnd(scaled(lines), '-');
    const amount = file.binary ? '  Bin' : `${String(lines).padStart(5)} ${bar}`;
    return ` ${fitName(quote(pathOf(file)), width)} |${amount}\n`;
  });
  return rows.join('') + totalsLine(totalsOf(files));
}

/** The output of `--numstat`. */
export function formatNumstat(
  files: readonly FilePatch[],
  { nulTerminated = false, quoteHighBytes = true } = {},
): ByteString {
  const rows = files.map((file) => {
    const counts = file.binary ? '-\t-' : `${file.added}\t${file.deleted}`;
    return `${counts}\t${nulTerminated ? `${pathOf(file)}\0` : `${quotePath(pathOf(file), quoteHighBytes)}\n`}`;
  });
  return rows.join('');
}

/** `dir/{old => new}` */
function movedNames(from: ByteString, to: ByteString): ByteString {
  let shared = 0;
  for (let at = 0; at < from.length && from[at] === to[at]; at++) if (from[at] === '/') shared = at + 1;
  const change = `${from.slice(shared)} => ${to.slice(shared)}`;
  return shared > 0 ? `${from.slice(0, shared)}{${change}}` : change;
}

function summaryOf(file: FilePatch): ByteString {
  const { kind, oldMode, newMode, score } = file;
  const path = pathOf(file);
  const existence = (verb: string, mode: number | null): ByteString =>
    ` ${verb}${mode === null ? '' : ` mode ${formatMode(mode)}`} ${path}\n`;
  const modeChange = (name: ByteString): ByteString =>
    oldMode && newMode && oldMode !== newMode
      ? ` mode change ${formatMode(oldMode)} => ${formatMode(newMode)}${name}\n`
      : '';
  if (kind === 'create' || file.mayCreate) return existence('create', newMode);
  if (kind === 'delete' || file.mayDelete) return existence('delete', oldMode);
  if (kind !== 'modify')
    return ` ${kind} ${movedNames(sourcePathOf(file), path)} (${score}%)\n${modeChange('')}`;
  return score > 0 ? ` rewrite ${path} (${score}%)\n${modeChange('')}` : modeChange(` ${path}`);
}

/** The output of `--summary`. */
export function formatSummary(files: readonly FilePatch[]): ByteString {
  return files.map(summaryOf).join('');
}
