import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Hashing } from '../../../shared/apply/apply-binary';
import { isSafePath } from '../../../shared/apply/safe-path';
import type { ByteString } from '../../../shared/bytes';
import { readAttributes, type Attributes } from '../../git/attributes';
import { readConfig, type GitConfig } from '../../git/config';
import { CONVERSION_ATTRIBUTES } from '../../git/conversion';
import { MERGE_ATTRIBUTES } from '../../git/merge-file';
import { BY_FOLDER, findRepository, openRepository, type Repository } from '../../git/repository';
import { runGit } from '../../git/run';
import { codecs } from '../../platform/codecs';
import { Disk } from './disk';

const ATTRIBUTES = ['whitespace', ...CONVERSION_ATTRIBUTES, ...MERGE_ATTRIBUTES];

/** Where patches are applied: a repository, or a folder outside any. */
export class Site {
  readonly disk: Disk;
  /** The current directory within the work tree. */
  readonly prefix: ByteString;
  readonly hashing: Hashing;
  #standIn: Repository | null = null;

  constructor(
    private readonly root: string,
    readonly repository: Repository | null,
    readonly config: GitConfig,
    /** `am` takes paths from the top of the work tree, wherever it is run. */
    pathsFrom: 'here' | 'top' = 'here',
  ) {
    const here = repository?.layout.prefix ?? '';
    this.prefix = pathsFrom === 'here' ? here : '';
    this.disk = new Disk(root, here, config.flag('core.symlinks') ?? true);
    this.hashing = { algorithm: repository?.layout.algorithm ?? 'sha1', codecs };
  }

  static async at(cwd: string): Promise<Site> {
    const [repository, config] = await Promise.all([findRepository(cwd), readConfig({ cwd })]);
    if (!repository || repository.layout.workTree !== null)
      return new Site(repository?.layout.workTree ?? cwd, repository, config);
    // In a bare repository, or inside `.git`, git takes the current directory for the work tree.
    return new Site(
      cwd,
      repository.with({ cwd, env: { GIT_DIR: repository.layout.gitDir, GIT_WORK_TREE: cwd } }),
      config,
    );
  }

  async attributes(paths: Iterable<ByteString>): Promise<Map<ByteString, Attributes>> {
    const safe = [...new Set(paths)].filter((name) => isSafePath(name, null));
    if (this.repository) return readAttributes(this.repository, ATTRIBUTES, safe);
    // Outside a repository git reads the user's own attributes, but no `.gitattributes`.
    if (!this.#hasPersonalAttributes()) return new Map();
    const standIn = await this.plumbing();
    const bare = standIn.with({ cwd: standIn.layout.gitDir, env: { GIT_WORK_TREE: undefined } });
    return readAttributes(bare, ATTRIBUTES, safe);
  }

  /** Git's plumbing needs a repository. Outside one it gets an empty one, with this folder as its work tree. */
  async plumbing(): Promise<Repository> {
    if (this.repository) return this.repository;
    if (this.#standIn) return this.#standIn;
    const gitDir = fs.mkdtempSync(path.join(os.tmpdir(), 'applique-apply-'));
    await runGit(['init', '-q', '--bare', '--template='], { cwd: gitDir, env: BY_FOLDER });
    return (this.#standIn = await openRepository(this.root, { GIT_DIR: gitDir, GIT_WORK_TREE: this.root }));
  }

  /** Removes what `plumbing` made. */
  close(): void {
    if (this.#standIn) fs.rmSync(this.#standIn.layout.gitDir, { recursive: true, force: true });
    this.#standIn = null;
  }

  #hasPersonalAttributes(): boolean {
    const home = process.env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config');
    return (
      this.config.get('core.attributesFile') !== undefined ||
      fs.existsSync(path.join(home, 'git', 'attributes'))
    );
  }
}
