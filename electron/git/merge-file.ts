import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { ByteString } from '../../shared/bytes';
import { freeMarkerSize, regionsOfMerge, type Region } from '../../shared/conflict/regions';
import { FILE_MODE } from '../../shared/patch/modes';
import { toBuffer } from '../platform/buffers';
import type { Attributes } from './attributes';
import { Draft } from './draft';
import { mergeTrees, type MergeSides } from './merge';
import type { Repository } from './repository';
import { Tree } from './tree';

export const MERGE_ATTRIBUTES = ['merge', 'conflict-marker-size'];

export interface FileMerge {
  /** With markers unless clean; for a binary file, ours. */
  content: ByteString;
  state: 'clean' | 'conflict' | 'binary';
}

const SIDES = ['ours', 'base', 'theirs'] as const;
/** `git merge-file` exits with the number of conflicts. */
const CONFLICT_COUNTS = Array.from({ length: 127 }, (_, index) => index + 1);

/** Git's test: a NUL near the start. */
export function looksBinary(content: ByteString): boolean {
  return content.slice(0, 8000).includes('\0');
}

async function mergeText(
  repository: Repository,
  sides: MergeSides<ByteString>,
  options: string[],
): Promise<FileMerge> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'applique-merge-'));
  try {
    await Promise.all(SIDES.map((side) => fs.writeFile(path.join(folder, side), toBuffer(sides[side]))));
    const labels = SIDES.flatMap((side) => ['-L', side]);
    const files = SIDES.map((side) => path.join(folder, side));
    const { code, stdout } = await repository.run(['merge-file', '-p', ...options, ...labels, ...files], {
      accept: CONFLICT_COUNTS,
    });
    return { content: stdout, state: code === 0 ? 'clean' : 'conflict' };
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

/** The merge as a value, whatever the file's attributes. */
export async function mergeRegions(repository: Repository, sides: MergeSides<ByteString>): Promise<Region[]> {
  const size = freeMarkerSize(Object.values(sides));
  const { content } = await mergeText(repository, sides, ['--zdiff3', `--marker-size=${size}`]);
  return regionsOfMerge(content, size, sides);
}

/** Unlike git's other merges, `merge-file` joins conflicts across any number of lines that have no letter or digit. */
function withLetters(content: ByteString): ByteString {
  return content.replace(/(?<=^|\n)(?!$)/g, 'x');
}

/** Only a merge of trees makes git run a driver of the user's. */
async function mergeByDriver(
  repository: Repository,
  name: ByteString,
  sides: MergeSides<ByteString>,
): Promise<FileMerge> {
  const empty = Tree.empty(new Draft(repository));
  const tree = (content: ByteString): Tree => empty.with([[name, { mode: FILE_MODE, content }]]);
  const merge = await mergeTrees(
    { base: tree(sides.base), ours: tree(sides.ours), theirs: tree(sides.theirs) },
    { base: 'base', ours: 'ours', theirs: 'theirs' },
  );
  await merge.tree.prefetch([name]);
  return { content: merge.tree.content(name) ?? '', state: merge.clean ? 'clean' : 'conflict' };
}

/** Merges one file's three versions as its attributes ask. Markers are labelled `ours` and `theirs`. */
export async function mergeFile(
  repository: Repository,
  name: ByteString,
  sides: MergeSides<ByteString>,
  attributes: Attributes,
): Promise<FileMerge> {
  const { base, ours, theirs } = sides;
  if (base === ours) return { content: theirs, state: 'clean' };
  if (base === theirs || ours === theirs) return { content: ours, state: 'clean' };
  const config = await repository.config();
  const driver = attributes.merge ?? config.get('merge.default');
  if (typeof driver === 'string' && config.get(`merge.${driver}.driver`))
    return mergeByDriver(repository, name, sides);
  if (driver === false || driver === 'binary' || [base, ours, theirs].some(looksBinary))
    return { content: ours, state: 'binary' };
  const markerSize = parseInt(String(attributes['conflict-marker-size']), 10);
  const options = [
    ...(driver === 'union' ? ['--union'] : []),
    ...(markerSize > 0 ? [`--marker-size=${markerSize}`] : []),
  ];
  const lettered = { base: withLetters(base), ours: withLetters(ours), theirs: withLetters(theirs) };
  const { content, state } = await mergeText(repository, lettered, options);
  return { content: content.replace(/(?<=^|\n)x/g, ''), state };
}
