// Finds and prepares the series that `take` names.
import type { LandingOptions } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import type { PreparedSeries, PrepareOptions } from '../../../shared/series/prepared';
import { readCommitter } from '../../git/identity';
import type { Repository } from '../../git/repository';
import type { Context } from '../context';
import { incompleteProblem } from './preview';
import { propose } from './proposal';
import type { TrailerSettings } from './series-state';
import { notesOn } from './troubles';

export type TakeChoices = Omit<PrepareOptions, keyof TrailerSettings> & Partial<TrailerSettings>;

/** The choices that were given, on top of those that the window keeps for this repository. */
export async function withSettingsOf(
  repository: Repository | null,
  user: Context | null,
  given: TakeChoices,
): Promise<PrepareOptions> {
  const stored = (await user?.store.read.repositories())?.find(({ path }) => path === repository?.place.cwd);
  const {
    signOff = stored?.signOff,
    linkTemplate = stored?.linkTemplate,
    messageIdTrailer = stored?.messageIdTrailer,
  } = given;
  const place = repository?.place ?? { cwd: process.cwd() };
  return {
    ...given,
    linkTemplate,
    messageIdTrailer,
    signOff: signOff ? await readCommitter({ place }) : null,
  };
}

/** The series that holds a mail, ready to land. `where` names the mail that was searched. */
export async function seriesHolding(
  { store }: Context,
  messageId: string,
  options: PrepareOptions,
  where: string | null,
): Promise<PreparedSeries> {
  const bare = messageId.trim().replace(/^<(.*)>$/, '$1');
  const id = await store.read.findSeries(bare);
  if (id === null) {
    throw new Refusal({
      code: 'unknown-message',
      message: `No patch series in ${where ?? 'the store'} holds the message ${bare}.`,
      next:
        where === null
          ? 'Run `applique sync` first, or name the mail with --from SOURCE.'
          : 'See what is there with `applique series SOURCE`.',
    });
  }
  const [series, { verdict }] = await Promise.all([
    store.read.prepareSeries(id, options),
    store.read.seriesRow(id),
  ]);
  if (verdict === 'superseded')
    series.notes.push({
      kind: 'warning',
      code: 'superseded',
      text: 'A later revision of this series has been posted.',
    });
  return series;
}

/** The series with the repairs that the repository proves, each with its note, for `git am` to take. */
export async function repairedSeries(
  repository: Repository | null,
  series: PreparedSeries,
  options: LandingOptions,
): Promise<PreparedSeries> {
  if (series.missing.length > 0) throw new Refusal(incompleteProblem(series.missing));
  if (!repository) return series;
  const { plan, job } = await propose(repository, { branch: null, series, options });
  const patches = series.patches.map((patch, index) => {
    const step = plan.steps[index];
    if (!step) return patch;
    // The mail holds the whole diff, with its whitespace as it was.
    const notes = notesOn(step, job).filter(({ code }) => !/^(whitespace|paths-left-out)/.test(code));
    return { ...patch, patch: step.read.diff, notes: [...patch.notes, ...notes] };
  });
  return { ...series, patches };
}
