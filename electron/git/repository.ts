import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../shared/bytes';
import type { HashAlgorithm } from '../../shared/codecs';
import { Refusal } from '../../shared/problem';
import { toText } from '../../shared/utf8';
import { readConfig, type GitConfig } from './config';
import { ObjectReader } from './object-reader';
import { GitFailure, runGit, type GitOutput, type GitPlace, type GitRequest } from './run';
import { requireRecentGit } from './version';

/** Where a repository's parts are. All paths are absolute. */
export interface Layout {
  /** This work tree's own git folder, and the one that all work trees share. */
  gitDir: string;
  commonDir: string;
  objectDir: string;
  hooksDir: string;
  indexFile: string;
  algorithm: HashAlgorithm;
  /** From the top of the work tree to where it was opened: empty, or ending in a slash. */
  prefix: ByteString;
  /** Null in a bare repository. */
  workTree: string | null;
}

export class Repository {
  /** Runs git at the top of the work tree, so that paths need no prefix. */
  readonly place: GitPlace;
  /** Its process starts with the first read, and does not keep ours alive while idle. */
  readonly objects: ObjectReader;
  #config: Promise<GitConfig> | undefined;

  constructor(
    readonly layout: Layout,
    env: GitPlace['env'] = {},
    objects?: ObjectReader,
  ) {
    this.place = { cwd: layout.workTree ?? layout.gitDir, env: { ...pinnedVariables(layout), ...env } };
    this.objects = objects ?? new ObjectReader(this.place);
  }

  run(args: readonly string[], request: Partial<GitRequest> = {}): Promise<GitOutput> {
    return runGit(args, { ...this.place, ...request, env: { ...this.place.env, ...request.env } });
  }

  /** The same repository, with git started differently. */
  with({ cwd, env, onStart, signal }: Partial<GitPlace>): Repository {
    const view = new Repository(this.layout, { ...this.place.env, ...env }, this.objects);
    view.place.cwd = cwd ?? this.place.cwd;
    view.place.onStart = onStart ?? this.place.onStart;
    view.place.signal = signal ?? this.place.signal;
    return view;
  }

  /** What git prints, less the last newline. */
  async ask(args: readonly string[], request: Partial<GitRequest> = {}): Promise<ByteString> {
    return (await this.run(args, request)).stdout.replace(/\n$/, '');
  }

  /** Read once. */
  config(): Promise<GitConfig> {
    return (this.#config ??= readConfig(this.place));
  }

  /** The id that stands for "no object". */
  get nullId(): string {
    return '0'.repeat(this.layout.algorithm === 'sha1' ? 40 : 64);
  }

  close(): void {
    this.objects.close();
  }
}

/** These may be relative to the folder in which the user stood, which is not where we run git. */
function pinnedVariables({ gitDir, workTree, indexFile, objectDir }: Layout): GitPlace['env'] {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_OBJECT_DIRECTORY } = process.env;
  return {
    ...((GIT_DIR ?? GIT_WORK_TREE) && { GIT_DIR: gitDir, GIT_WORK_TREE: workTree ?? undefined }),
    ...(GIT_INDEX_FILE && { GIT_INDEX_FILE: indexFile }),
    ...(GIT_OBJECT_DIRECTORY && { GIT_OBJECT_DIRECTORY: objectDir }),
  };
}

/** For opening a repository by its folder alone, whichever one our own environment points at. */
export const BY_FOLDER = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

// The last question fails in a bare repository, after the others have been answered.
const QUESTIONS = [
  ...['rev-parse', '--path-format=absolute', '--git-dir', '--git-common-dir'],
  ...['--git-path', 'objects', '--git-path', 'hooks', '--git-path', 'index'],
  ...['--show-object-format', '--show-prefix', '--show-toplevel'],
];

/** The repository that holds this folder, or null if none does. Costs one process. */
export async function findRepository(folder: string, env: GitPlace['env'] = {}): Promise<Repository | null> {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return null;
  const output = await runGit(QUESTIONS, { cwd: folder, env: { ...env, LC_ALL: 'C' }, accept: [128] });
  const lines = output.stdout.split('\n').slice(0, -1);
  // An old git echoes the options that it does not know.
  if (lines[0]?.startsWith('--')) await requireRecentGit();
  if (lines.length < 7) {
    if (/not a git repository/i.test(output.stderr)) return null;
    throw new GitFailure(QUESTIONS, output);
  }
  const pathAt = (index: number): string => path.resolve(toText(lines[index] ?? ''));
  const layout: Layout = {
    gitDir: pathAt(0),
    commonDir: pathAt(1),
    objectDir: pathAt(2),
    hooksDir: pathAt(3),
    indexFile: pathAt(4),
    algorithm: lines[5] === 'sha256' ? 'sha256' : 'sha1',
    prefix: lines[6] ?? '',
    workTree: lines.length > 7 ? pathAt(7) : null,
  };
  return new Repository(layout, env);
}

/** Git's own words for where it looked in vain. */
export async function noRepositoryWords(folder: string): Promise<string> {
  const { stderr } = await runGit(['rev-parse', '--git-dir'], { cwd: folder, accept: [128] });
  return toText(stderr).replace(/^fatal: |\n$/g, '');
}

export async function openRepository(folder: string, env: GitPlace['env'] = {}): Promise<Repository> {
  const repository = await findRepository(folder, env);
  if (repository) return repository;
  throw new Refusal({
    code: 'not-a-repository',
    message: fs.existsSync(folder) ? `${folder} is not in a git repository.` : `${folder} does not exist.`,
    next: 'Choose a folder inside the repository that the patches are for.',
  });
}
