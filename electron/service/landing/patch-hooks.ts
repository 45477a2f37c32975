// The three hooks of `git am`. It moves the branch after each patch and we only at the end, so wherever the
// real HEAD is not the commit that a hook expects, the hook runs with a detached stand-in for it.
import fs from 'node:fs';
import path from 'node:path';
import type { ByteString } from '../../../shared/bytes';
import { problemOf, Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { switchCheckout } from '../../git/checkout';
import { firstLine } from '../../git/commit';
import type { Draft } from '../../git/draft';
import { hasHook, runHook, type HookName } from '../../git/hooks';
import { readHead } from '../../git/refs';
import type { Repository } from '../../git/repository';
import { withHooksFrom } from './hook-guard';
import { recordsPath } from './records';
import type { Workplace } from './transaction';
import type { Watch } from './watch';

const PATCH_HOOKS: HookName[] = ['applypatch-msg', 'pre-applypatch', 'post-applypatch'];

function scratchFolder(repository: Repository, name: string): string {
  const folder = recordsPath(repository, 'scratch', name);
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

/** The same work tree and index under a git folder of its own, as a linked work tree has. */
function standIn(repository: Repository, head: string | null): Repository {
  const { commonDir, gitDir: own, indexFile, workTree } = repository.layout;
  const gitDir = scratchFolder(repository, 'head');
  fs.writeFileSync(path.join(gitDir, 'commondir'), `${commonDir}\n`);
  fs.writeFileSync(path.join(gitDir, 'HEAD'), `${head ?? 'ref: refs/heads/applique-unborn'}\n`);
  for (const name of ['config.worktree', 'info/sparse-checkout'])
    if (fs.existsSync(path.join(own, name))) fs.cpSync(path.join(own, name), path.join(gitDir, name));
  const { GIT_INDEX_FILE = indexFile, GIT_WORK_TREE = workTree ?? undefined } = repository.place.env ?? {};
  return repository.with({ env: { GIT_DIR: gitDir, GIT_INDEX_FILE, GIT_WORK_TREE } });
}

async function withHeadAt(repository: Repository, commit: string | null): Promise<Repository> {
  return (await readHead(repository)).commit === commit ? repository : standIn(repository, commit);
}

/** A checkout for pre-applypatch to look at, where the branch has none. */
function temporaryCheckout(repository: Repository): Workplace {
  const cwd = scratchFolder(repository, 'tree');
  const env = { GIT_WORK_TREE: cwd, GIT_INDEX_FILE: recordsPath(repository, 'scratch', 'index') };
  // A relative core.hooksPath would lead into the patched files.
  const place = standIn(withHooksFrom(repository, repository.layout.hooksDir).with({ cwd, env }), null);
  let current: string | null = null;
  return {
    repository: place,
    async checkOut(tree) {
      await switchCheckout(place, current, tree);
      current = tree;
    },
  };
}

export class PatchHooks {
  readonly #present: Set<HookName>;
  /** How many patches each hook has been run for. */
  readonly #runs = new Map<HookName, number>();
  #temporary: Workplace | null = null;

  /** Which hooks exist is settled now, before a patch can add one. */
  constructor(
    repository: Repository,
    private readonly total: number,
    private readonly watch: Watch,
  ) {
    this.#present = new Set(PATCH_HOOKS.filter((name) => hasHook(repository, name)));
  }

  /** The message as applypatch-msg leaves it. */
  async editMessage(repository: Repository, message: ByteString): Promise<ByteString> {
    if (!this.#present.has('applypatch-msg')) return message;
    const file = path.join(scratchFolder(repository, 'message'), 'final-commit');
    fs.writeFileSync(file, message, 'latin1');
    await this.#require(repository, 'applypatch-msg', message, [file]);
    return fs.readFileSync(file, 'latin1');
  }

  /** Shows pre-applypatch the patch in work tree and index, not yet committed. */
  async approve(
    workplace: Workplace,
    draft: Draft,
    { parent, tree, message }: { parent: string | null; tree: string; message: ByteString },
  ): Promise<void> {
    if (!this.#present.has('pre-applypatch')) return;
    await draft.store();
    const own = workplace.checkOut
      ? workplace
      : (this.#temporary ??= temporaryCheckout(workplace.repository));
    await own.checkOut?.(tree);
    const repository =
      own === workplace ? await withHeadAt(own.repository, parent) : standIn(own.repository, parent);
    const staged = await repository.ask(['write-tree']);
    await this.#require(repository, 'pre-applypatch', message);
    if ((await repository.ask(['write-tree'])) === staged) return;
    throw new Refusal({
      code: 'hook-changed-files',
      message: `The pre-applypatch hook staged changes of its own to "${toText(firstLine(message))}", so what would land is not what was shown.`,
      next: 'Use `applique am`, which commits what a hook stages.',
    });
  }

  /** Tells post-applypatch of each commit, once all have landed. Its exit code counts for nothing. */
  async announce(repository: Repository, commits: readonly string[]): Promise<void> {
    if (!this.#present.has('post-applypatch')) return;
    try {
      for (const commit of commits) await this.#run(await withHeadAt(repository, commit), 'post-applypatch');
    } catch (error) {
      // The series has landed, and must not be reported as failed.
      const why = problemOf(error).message;
      this.watch.onHookOutput(fromText(`The post-applypatch hook did not run to its end: ${why}\n`));
    }
  }

  #run(repository: Repository, name: HookName, args: string[] = []): Promise<number> {
    const { signal, onProgress, onHookOutput } = this.watch;
    const done = this.#runs.get(name) ?? 0;
    this.#runs.set(name, done + 1);
    onProgress({ stage: name, done, total: this.total });
    return runHook(repository.with({ signal }), name, args, onHookOutput);
  }

  async #require(
    repository: Repository,
    name: HookName,
    message: ByteString,
    args?: string[],
  ): Promise<void> {
    if ((await this.#run(repository, name, args)) === 0) return;
    throw new Refusal({
      code: 'hook-refused',
      message: `The ${name} hook refused "${toText(firstLine(message))}".`,
      next: 'Nothing has landed. Deal with what the hook reports, or leave that patch out.',
    });
  }
}
