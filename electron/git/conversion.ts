// Line ends, filters, ident and working-tree-encoding, for files that pass no index. Git does the converting.
import path from 'node:path';
import type { ByteString } from '../../shared/bytes';
import { FILE_MODE } from '../../shared/patch/modes';
import { quotePath } from '../../shared/patch/quoting';
import type { Change } from '../../shared/apply/tree-view';
import type { Attributes } from './attributes';
import type { GitConfig } from './config';
import { Draft } from './draft';
import { checkOutPaths, editIndex } from './index-entries';
import type { Repository } from './repository';
import { withScratchObjects } from './scratch-objects';

const LINE_END_ATTRIBUTES = ['text', 'crlf', 'eol'];
const FILTER_ATTRIBUTES = ['filter', 'ident', 'working-tree-encoding'];
export const CONVERSION_ATTRIBUTES = [...LINE_END_ATTRIBUTES, ...FILTER_ATTRIBUTES];

export type Conversion = 'none' | 'line-ends' | 'filters';

function convertsLineEnds(config: GitConfig): boolean {
  return config.get('core.autocrlf') === 'input' || config.flag('core.autocrlf') === true;
}

/** The most that git may do to a path between work tree and repository. */
export function conversionOf(attributes: Attributes, config: GitConfig): Conversion {
  if (FILTER_ATTRIBUTES.some((name) => attributes[name])) return 'filters';
  return convertsLineEnds(config) || LINE_END_ATTRIBUTES.some((name) => attributes[name])
    ? 'line-ends'
    : 'none';
}

/** Files of the work tree as git would store them. The repository gains no object. */
export async function readCleaned(
  repository: Repository,
  paths: readonly ByteString[],
): Promise<Map<ByteString, ByteString>> {
  if (paths.length === 0) return new Map();
  return withScratchObjects(repository, [], async (scratch) => {
    const input = paths.map((name) => `${quotePath(name)}\n`).join('');
    const ids = (
      await scratch.ask(['-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin-paths'], { input })
    ).split('\n');
    const results = new Draft(scratch);
    const blobs = await Promise.all(ids.map((id) => results.load(id)));
    return new Map(paths.map((name, index) => [name, blobs[index]?.bytes ?? '']));
  });
}

/** Writes files to the work tree as a checkout would. The repository and its index stay as they are. */
export async function writeSmudged(repository: Repository, files: readonly Change[]): Promise<void> {
  if (files.length === 0) return;
  await withScratchObjects(repository, [], async (scratch) => {
    const draft = new Draft(scratch);
    const edits = files.map(({ path: name, entry }) => ({
      path: name,
      mode: entry?.mode ?? FILE_MODE,
      id: draft.add('blob', entry?.content ?? ''),
    }));
    await draft.store();
    const indexed = scratch.with({ env: { GIT_INDEX_FILE: path.join(scratch.layout.objectDir, 'index') } });
    await editIndex(indexed, edits);
    await checkOutPaths(
      indexed,
      files.map((file) => file.path),
    );
  });
}
