import type { LandingPreview } from '../../../shared/api/landing';
import { problemOf, Refusal } from '../../../shared/problem';
import type { GitConfig } from '../../git/config';
import { settle, type Settings } from '../apply/settings';

function applySettings(config: GitConfig): Settings {
  try {
    return settle({}, config, true);
  } catch (error) {
    const next = "Correct apply.whitespace or apply.ignoreWhitespace in git's configuration.";
    throw new Refusal({ code: 'bad-config', message: problemOf(error).message, next });
  }
}

/** The landing options that hold where the user gives none. Unlike `git am`, we merge unless told not to. */
export function configuredOptions(config: GitConfig): LandingPreview['configured'] {
  const { whitespace, ignoreWhitespace = false } = applySettings(config);
  return {
    threeWay: config.flag('am.threeWay') ?? true,
    whitespace: whitespace === 'error-all' ? 'error' : whitespace,
    ignoreWhitespace,
    sign: config.flag('commit.gpgSign') ?? false,
  };
}
