import type { LandingPreview } from '../../../shared/api/landing';
import type { GitConfig } from '../../git/config';
import { settle } from '../apply/settings';

/** The landing options that hold where the user gives none. Unlike `git am`, we merge unless told not to. */
export function configuredOptions(config: GitConfig): LandingPreview['configured'] {
  const { whitespace, ignoreWhitespace = false } = settle({}, config, true);
  return {
    threeWay: config.flag('am.threeWay') ?? true,
    whitespace: whitespace === 'error-all' ? 'error' : whitespace,
    ignoreWhitespace,
    sign: config.flag('commit.gpgSign') ?? false,
  };
}
