// The format of a tree object: `<mode> <name>\0<binary id>` for each entry, in order of name, where
// the name of a directory counts as ending in a slash.
import type { ByteString } from '../../shared/bytes';
import { DIRECTORY_MODE } from '../../shared/patch/modes';
import { fromBuffer, toBuffer } from '../platform/buffers';
import type { GitObject } from './object-reader';

export interface TreeEntry {
  mode: number;
  id: string;
}

interface Row {
  key: ByteString;
  record: ByteString;
}

export type Directory = readonly Row[];

const parsed = new WeakMap<GitObject, Directory>();

/** An index cannot hold an empty directory, so git drops one whenever it writes its parent again. */
const EMPTY_TREES = [
  '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
].map((id) => fromBuffer(Buffer.from(id, 'hex')));

/** Old trees hold modes such as 100664, which git puts right whenever it writes that directory again. */
function canonicalMode(mode: number): number {
  const kind = mode & 0o170000;
  if (kind !== 0o100000) return kind;
  return mode & 0o100 ? 0o100755 : 0o100644;
}

function rowOf(name: ByteString, mode: number, binaryId: ByteString): Row {
  return {
    key: mode === DIRECTORY_MODE ? `${name}/` : name,
    record: `${canonicalMode(mode).toString(8)} ${name}\0${binaryId}`,
  };
}

function parse({ id, bytes }: GitObject): Directory {
  const rows: Row[] = [];
  for (let at = 0; at < bytes.length;) {
    const space = bytes.indexOf(' ', at);
    const nul = bytes.indexOf('\0', space);
    if (space < 0 || nul < 0) throw new Error(`The tree ${id} is damaged.`);
    const end = nul + 1 + id.length / 2;
    const name = bytes.slice(space + 1, nul);
    if (bytes.startsWith('100644 ', at)) rows.push({ key: name, record: bytes.slice(at, end) });
    else {
      const binaryId = bytes.slice(nul + 1, end);
      if (!EMPTY_TREES.includes(binaryId))
        rows.push(rowOf(name, parseInt(bytes.slice(at, space), 8), binaryId));
    }
    at = end;
  }
  return rows;
}

/** `known` spares parsing an object that was just formatted from it. */
export function directoryOf(object: GitObject, known?: Directory): Directory {
  const directory = parsed.get(object) ?? known ?? parse(object);
  parsed.set(object, directory);
  return directory;
}

export function formatDirectory(directory: Directory): ByteString {
  return directory.map((row) => row.record).join('');
}

function entryOf({ record }: Row): TreeEntry {
  return { mode: parseInt(record, 8), id: toBuffer(record.slice(record.indexOf('\0') + 1)).toString('hex') };
}

function nameOf({ key }: Row): ByteString {
  return key.endsWith('/') ? key.slice(0, -1) : key;
}

/** The index of the first row that is not before the key. */
function position(directory: Directory, key: ByteString): number {
  let low = 0;
  for (let high = directory.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((directory[middle]?.key ?? '') < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function indexOfName(directory: Directory, name: ByteString): number {
  for (const key of [name, `${name}/`]) {
    const index = position(directory, key);
    if (directory[index]?.key === key) return index;
  }
  return -1;
}

export function findEntry(directory: Directory, name: ByteString): TreeEntry | null {
  const row = directory[indexOfName(directory, name)];
  return row ? entryOf(row) : null;
}

export function listEntries(directory: Directory): [ByteString, TreeEntry][] {
  return directory.map((row) => [nameOf(row), entryOf(row)]);
}

/** Null removes a name. */
export function editDirectory(directory: Directory, edits: Map<ByteString, TreeEntry | null>): Directory {
  const rows: (Row | null)[] = [...directory];
  let reordered = false;
  for (const [name, entry] of edits) {
    const index = indexOfName(directory, name);
    const row = entry && rowOf(name, entry.mode, fromBuffer(Buffer.from(entry.id, 'hex')));
    reordered ||= row !== null && row.key !== directory[index]?.key;
    rows[index < 0 ? rows.length : index] = row;
  }
  const kept = rows.filter((row) => row !== null);
  return reordered ? kept.sort((a, b) => (a.key < b.key ? -1 : 1)) : kept;
}

/** The names whose entries differ. */
export function differingNames(one: Directory, other: Directory): Set<ByteString> {
  const unmatched = (rows: Directory, against: Directory): ByteString[] => {
    const records = new Set(against.map((row) => row.record));
    return rows.filter((row) => !records.has(row.record)).map(nameOf);
  };
  return new Set([...unmatched(one, other), ...unmatched(other, one)]);
}
