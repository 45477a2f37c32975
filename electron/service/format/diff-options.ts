// `git diff-tree` is plumbing: it has neither format-patch's defaults nor the user's diff.* settings.
import type { GitConfig } from '../../git/config';
import type { Repository } from '../../git/repository';
import type { SeriesRequest } from './request';
import { badConfig, configNumber, configPath } from './settings';

/** The arguments of `git diff-tree` for each use, paths included. */
export interface DiffArguments {
  patch: string[];
  coverStat: string[];
  interdiff: string[];
}

const MAIL_COLUMNS = 72;
const MAIL_WIDTH = `--stat-width=${MAIL_COLUMNS}`;
const NO_WIDTH = /^(--stat(?:-width)?=)0*(?=,|$)/;

const ASKS_FOR_STAT = /^--(?:stat|compact-summary|patch-with-stat)/;
const ASKS_FOR_OTHER = /^(?:--(?:raw|patch-with-raw|numstat|shortstat|dirstat|cumulative|summary)|-X)/;
const ASKS_FOR_PATCH = /^(?:--(?:patch|unified|binary)|-[puU])/;

function lineCount(key: string, value: string): number {
  const count = configNumber(key, value);
  if (count < 0) throw badConfig(key);
  return count;
}

function algorithm(name: string): string {
  if (!/^(?:default|myers|minimal|patience|histogram)$/i.test(name)) throw badConfig('diff.algorithm');
  return name;
}

export function renameOption(config: GitConfig): string {
  if (/^cop(?:y|ies)$/i.test(config.get('diff.renames') ?? '')) return '-C';
  return config.flag('diff.renames') === false ? '--no-renames' : '-M';
}

async function configuredOptions(repository: Repository): Promise<string[]> {
  const config = await repository.config();
  const when = (key: string, option: (value: string) => string): string[] => {
    const value = config.get(key);
    return value === undefined ? [] : [option(value)];
  };
  return [
    renameOption(config),
    ...when('diff.context', (lines) => `-U${lineCount('diff.context', lines)}`),
    ...when(
      'diff.interHunkContext',
      (lines) => `--inter-hunk-context=${lineCount('diff.interhunkcontext', lines)}`,
    ),
    ...when('diff.algorithm', (name) => `--diff-algorithm=${algorithm(name)}`),
    ...when('diff.orderFile', (file) => `-O${configPath(repository, file)}`),
    ...when('diff.ignoreSubmodules', (which) => `--ignore-submodules=${which}`),
    ...(config.flag('diff.noprefix') ? ['--no-prefix'] : []),
    ...(config.flag('diff.relative') ? ['--relative'] : []),
  ];
}

export async function diffArguments(
  repository: Repository,
  request: SeriesRequest,
  paths: readonly string[],
): Promise<DiffArguments> {
  const given = [
    ...(await configuredOptions(repository)),
    ...request.diffOptions.map((word) => word.replace(NO_WIDTH, (_, name: string) => name + MAIL_COLUMNS)),
  ];
  const options = ['--abbrev', ...given.filter((word) => word !== '--no-patch' && word !== '--full-diff')];
  const limit = ['--', ...(given.includes('--full-diff') ? [] : paths)];
  const without = (...kinds: RegExp[]): string[] =>
    options.filter((word) => !kinds.some((kind) => kind.test(word)));
  const binary =
    request.binary && !options.some((word) => word === '-a' || word === '--text') ? ['--binary'] : [];
  const bare = [...without(ASKS_FOR_STAT, ASKS_FOR_OTHER), ...binary, '--patch'];

  const hasStat = options.some((word) => ASKS_FOR_STAT.test(word));
  const byDefault = request.diffstat && !hasStat && !options.some((word) => ASKS_FOR_OTHER.test(word));
  const summary = byDefault ? [MAIL_WIDTH, '--summary'] : hasStat ? [MAIL_WIDTH] : [];
  const patch = given.includes('--no-patch') ? bare : [...summary, ...options, ...binary, '--patch'];
  return {
    patch: [...(request.always ? ['--always'] : []), ...patch, ...limit],
    coverStat: [MAIL_WIDTH, ...without(ASKS_FOR_OTHER, ASKS_FOR_PATCH), '--summary', ...limit],
    interdiff: [...bare, ...limit],
  };
}
