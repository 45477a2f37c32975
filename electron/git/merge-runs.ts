// Runs `git merge-tree`. Starting it costs more than a merge does, so merges that wait share one process.
import type { ByteString } from '../../shared/bytes';
import type { GitObject } from './object-reader';
import type { Repository } from './repository';
import { withScratchObjects } from './scratch-objects';

export interface MergeOutput {
  clean: boolean;
  treeId: string;
  /** `<mode> <id> <stage>\t<path>` for each stage of each conflict. */
  stages: ByteString[];
  messages: ByteString;
}

export interface MergeRun<Result> {
  ours: string;
  theirs: string;
  /** What these commits reach and the repository lacks. */
  objects: GitObject[];
  /** The merge's own objects are in `scratch`, and gone when this ends. */
  collect: (output: MergeOutput, scratch: Repository) => Promise<Result>;
}

type Runs<Result> = readonly MergeRun<Result>[];

/** Each merge is its status, its tree, its stages, an empty field, its messages and an empty field. */
function outputsOf(printed: ByteString, { nullId }: Repository): MergeOutput[] {
  const fields = printed.split('\0');
  const outputs: MergeOutput[] = [];
  for (let at = 0; at + 2 < fields.length; at++) {
    // Whatever a merge driver prints comes before the first of these that git prints.
    const clean = fields[at]?.endsWith('1') ?? false;
    const treeId = fields[at + 1]?.slice(-nullId.length) ?? '';
    const stages: ByteString[] = [];
    for (at += 2; fields[at]; at++) stages.push(fields[at] ?? '');
    let messages = '';
    // A message is a count, that many paths, a type and then the text.
    for (at++; /^\d+$/.test(fields[at] ?? '');) {
      at += Number(fields[at]) + 3;
      messages += fields[at - 1] ?? '';
    }
    outputs.push({ clean, treeId, stages, messages });
  }
  return outputs;
}

function argumentsFor(settings: readonly string[]): string[] {
  const config = [...settings, 'core.looseCompression=0'].flatMap((setting) => ['-c', setting]);
  return [...config, 'merge-tree', '--write-tree', '-z', '--messages'];
}

export function runMerge<Result>(
  repository: Repository,
  { ours, theirs, objects, collect }: MergeRun<Result>,
  settings: readonly string[] = [],
): Promise<Result> {
  return withScratchObjects(repository, objects, async (scratch) => {
    const { code, stdout } = await scratch.run([...argumentsFor(settings), ours, theirs], { accept: [1] });
    const [output] = outputsOf(`${code === 0 ? 1 : 0}\0${stdout}\0`, scratch);
    if (!output) throw new Error('git merge-tree gave no result.');
    return collect(output, scratch);
  });
}

function runTogether<Result>(
  repository: Repository,
  runs: Runs<Result>,
  settings: readonly string[],
): Promise<Result[]> {
  const objects = runs.flatMap((run) => run.objects);
  return withScratchObjects(repository, objects, async (scratch) => {
    const input = runs.map(({ ours, theirs }) => `${ours} ${theirs}\n`).join('');
    const { stdout } = await scratch.run([...argumentsFor(settings), '--stdin'], { input });
    const outputs = outputsOf(stdout, scratch);
    if (outputs.length !== runs.length) throw new Error('git merge-tree did not answer for each merge.');
    return Promise.all(runs.flatMap(({ collect }, at) => (outputs[at] ? collect(outputs[at], scratch) : [])));
  });
}

/** Merges with one set of settings. Those asked for while git is busy go to it together. */
export class MergeQueue<Result> {
  #gathering: { runs: MergeRun<Result>[]; results: Promise<Result[] | null> } | null = null;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly repository: Repository,
    private readonly settings: readonly string[],
  ) {}

  async run(run: MergeRun<Result>): Promise<Result> {
    const { runs, results } = (this.#gathering ??= this.#gather());
    const place = runs.push(run) - 1;
    // One merge that fails must not fail the others, and git 2.38 takes only one at a time.
    return (await results)?.[place] ?? runMerge(this.repository, run, this.settings);
  }

  #gather(): { runs: MergeRun<Result>[]; results: Promise<Result[] | null> } {
    const runs: MergeRun<Result>[] = [];
    const results = this.#last.then(async () => {
      this.#gathering = null;
      const [only] = runs;
      if (only && runs.length === 1) return [await runMerge(this.repository, only, this.settings)];
      return runTogether(this.repository, runs, this.settings).catch(() => null);
    });
    this.#last = results.catch(() => undefined);
    return { runs, results };
  }
}
