import path from 'node:path';
import { toText } from '../../../shared/utf8';
import { findRepository, noRepositoryWords, type Repository } from '../../git/repository';

import { installedVersion } from '../../git/version';
import { cannotFormat, type FormatSettings } from './request';
import { readFormatSettings } from './settings';

/** The repository in which a command was started, with its settings. */
export interface Workplace {
  repository: Repository;
  settings: FormatSettings;
  gitVersion: string;
}

export async function inWorkplace<Output>(
  folder: string,
  work: (workplace: Workplace) => Promise<Output>,
): Promise<Output> {
  const [repository, gitVersion] = await Promise.all([findRepository(folder), installedVersion()]);
  if (!repository) {
    throw cannotFormat(
      await noRepositoryWords(folder),
      'Run it inside the repository that holds the commits.',
    );
  }
  try {
    return await work({ repository, settings: await readFormatSettings(repository), gitVersion });
  } finally {
    repository.close();
  }
}

/** A file that the user named, as git's messages name it. */
export function nameFromTop({ layout }: Repository, file: string): string {
  return path.isAbsolute(file) ? file : toText(layout.prefix) + file;
}
