import type { LandingOptions } from '../../../shared/api/landing';
import { isSafePath } from '../../../shared/apply/safe-path';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { fromText } from '../../../shared/utf8';
import { readAttributes } from '../../git/attributes';
import { pathsOf, type PatchOptions } from '../../git/patch-tree';
import type { Repository } from '../../git/repository';
import { whitespaceRules } from '../apply/settings';
import { configuredOptions } from './configured';
import { firstReading, type ReadPatch, type Selection } from './readings';

/** A series read once, to be planned on any number of commits. */
export interface Job {
  patches: readonly ReadPatch[];
  selection: Selection;
  options: PatchOptions;
  threeWay: boolean;
  postedAt: number;
}

/** A verdict skips what would only give warnings. */
export async function readJob(
  repository: Repository,
  series: PreparedSeries,
  chosen: LandingOptions,
  purpose: 'verdict' | 'landing' = 'landing',
): Promise<Job> {
  const config = await repository.config();
  const selection = {
    directory: fromText(chosen.directory ?? ''),
    filters: (chosen.paths ?? []).map(({ include, pattern }) => ({ include, pattern: fromText(pattern) })),
  };
  const patches = series.patches.map((patch) => firstReading(patch, selection));
  const configured = configuredOptions(config);
  const action = chosen.whitespace ?? configured.whitespace;
  const options: PatchOptions = { ignoreWhitespace: chosen.ignoreWhitespace ?? configured.ignoreWhitespace };
  if (purpose === 'landing' || (action !== 'nowarn' && action !== 'warn')) {
    const paths = pathsOf(patches.flatMap(({ files }) => files)).filter((path) => isSafePath(path, null));
    const attributes = await readAttributes(repository, ['whitespace'], paths);
    const ruleOf = whitespaceRules(config, () => undefined);
    options.whitespace = { action, ruleFor: (path) => ruleOf(attributes.get(path)) };
  }
  const threeWay = chosen.threeWay ?? configured.threeWay;
  return { patches, selection, options, threeWay, postedAt: series.postedAt };
}
