import fs from 'node:fs';
import path from 'node:path';
import type { GitConfig } from './config';
import type { Repository } from './repository';

/** Whether ORIG_HEAD is a bare file, with no log, hook or group permissions to look after. */
function isPlainFile({ layout }: Repository, config: GitConfig): boolean {
  const extras = [
    path.join(layout.commonDir, 'reftable'),
    path.join(layout.hooksDir, 'reference-transaction'),
    path.join(layout.gitDir, 'logs', 'ORIG_HEAD'),
    path.join(layout.gitDir, 'ORIG_HEAD.lock'),
  ];
  const configured =
    config.get('core.logallrefupdates') === 'always' || config.get('core.sharedrepository') !== undefined;
  return !configured && !extras.some((file) => fs.existsSync(file));
}

/** Points ORIG_HEAD at where `am` begins, or deletes it on an unborn branch. The usual case costs no process. */
export async function markOrigin(
  repository: Repository,
  config: GitConfig,
  head: string | null,
): Promise<void> {
  const { gitDir } = repository.layout;
  fs.rmSync(path.join(gitDir, 'REBASE_HEAD'), { force: true });
  if (head !== null && isPlainFile(repository, config)) {
    const file = path.join(gitDir, 'ORIG_HEAD');
    fs.writeFileSync(`${file}.lock`, `${head}\n`, { flag: 'wx' });
    fs.renameSync(`${file}.lock`, file);
  } else
    await repository.run(['update-ref', '-m', 'am', ...(head ? ['ORIG_HEAD', head] : ['-d', 'ORIG_HEAD'])]);
}
