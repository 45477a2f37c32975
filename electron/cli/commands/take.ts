import type { LandingOptions } from '../../../shared/api/landing';
import { counted } from '../../../shared/patch/diffstat';
import { Refusal } from '../../../shared/problem';
import { seriesMbox } from '../../../shared/series/mbox';
import type { PreparedSeries } from '../../../shared/series/prepared';
import { withContext, type Context } from '../../service/context';
import { lookAround, settleHere, type Surroundings } from '../../service/landing/here';
import { findDeadEnd, land } from '../../service/landing/land';
import { describe, findFlaw, findObstacle, type Preview } from '../../service/landing/preview';
import { propose } from '../../service/landing/proposal';
import { followLanding, stateOf } from '../../service/landing/series-state';
import { repairedSeries, seriesHolding, withSettingsOf } from '../../service/landing/take';
import type { Watch } from '../../service/landing/watch';
import type { Command } from '../command';
import { interruptible } from '../interruption';
import {
  noteLine,
  reportRecovery,
  seriesLines,
  terminalWatch,
  troubleLines,
  warnOfState,
} from '../landing-report';
import { parseArguments, UsageError } from '../options';
import { catchUp, showSyncProgress, warnOfSetAside } from '../sync-progress';
import { chosenLandingOptions, chosenTrailers, takeOptions, type TakeArguments } from '../take-options';
import { printBytes, printErrorLine, printLine, showProgress } from '../terminal';

async function loadSeries(
  args: TakeArguments,
  { repository, stored }: Surroundings,
  user: Context,
): Promise<PreparedSeries> {
  const [messageId = ''] = args.operands;
  const sources = args.values('from');
  const options = await withSettingsOf(repository, stored, chosenTrailers(args));
  if (sources.length === 0) {
    await catchUp(user);
    return seriesHolding(user, messageId, options, null);
  }
  // The mail libraries take longer to start than a landing from the store does.
  const { readSources } = await import('../../service/sync/read-sources');
  return withContext({ throwawayStore: true }, async (context) => {
    if (!args.flag('quiet')) showSyncProgress(context);
    const summary = await readSources(context, sources, { ask: process.stdin.isTTY });
    if (!args.flag('quiet')) await warnOfSetAside(context, summary);
    return seriesHolding(context, messageId, options, sources.length === 1 ? 'that source' : 'those sources');
  });
}

function reportFailure(series: PreparedSeries, preview: Preview): void {
  const troubles = preview.troubles.flatMap((trouble) => ['', ...troubleLines(trouble)]);
  for (const line of [...seriesLines(series, preview, null), ...troubles, '']) printErrorLine(line);
}

async function printMail(args: TakeArguments, options: LandingOptions, user: Context): Promise<void> {
  const here = await lookAround(user);
  const series = await repairedSeries(here.repository, await loadSeries(args, here, user), options);
  printBytes(seriesMbox(series));
  const notes = series.patches.flatMap(({ number, notes }) =>
    notes.map((note) => `Patch ${number} ${noteLine(note)}`),
  );
  if (!args.flag('quiet')) for (const line of [...series.notes.map(noteLine), ...notes]) printErrorLine(line);
}

async function take(args: TakeArguments, options: LandingOptions, user: Context): Promise<void> {
  const say = (lines: string[]): void => (args.flag('quiet') ? undefined : lines.forEach(printLine));
  const { repository, stored, recovery } = await settleHere(user);
  reportRecovery(recovery);
  const series = await loadSeries(args, { repository, stored }, user);
  if (recovery?.finished?.seriesId === series.id && !recovery.finished.undone) return;

  const request = { branch: null, series, options };
  const watched = <Output>(work: (watch: Watch) => Promise<Output>): Promise<Output> =>
    interruptible((signal) => work(terminalWatch(signal, args.flag('quiet') ?? false))).finally(() =>
      showProgress(''),
    );
  const proposal = await watched((watch) => propose(repository, request, watch));
  const preview = await describe(repository, request, proposal);
  const flaw = findFlaw(request, proposal);
  const deadEnd = findDeadEnd(request, proposal);
  if (deadEnd && !flaw) reportFailure(series, preview);
  const problem =
    flaw ?? deadEnd ?? (args.flag('dry-run') ? await findObstacle(repository, request, proposal) : null);
  if (problem) throw new Refusal(problem);
  if (args.flag('dry-run'))
    return say([
      `"${series.subject}" would land on ${preview.branch}`,
      ...seriesLines(series, preview, null),
    ]);

  const earlierState = stored && (await stateOf(stored, series.id));
  const record = await watched((watch) => land(repository, request, proposal, earlierState, watch));
  say([
    `Landed "${series.subject}" on ${preview.branch}: ${counted(record.commits.length, 'commit')}`,
    ...seriesLines(series, preview, record),
  ]);
  if (stored) warnOfState(await followLanding(stored, record));
}

export const command: Command = {
  usage: ['take [options] MESSAGE-ID [--from SOURCE]'],
  options: takeOptions,
  async run(argv) {
    const args = parseArguments(takeOptions, argv);
    if (args.operands.length !== 1)
      throw new UsageError('take needs one Message-ID: that of any mail in the series');
    const options = chosenLandingOptions(args);
    await withContext({}, (user) => (args.flag('mbox') ? printMail : take)(args, options, user));
    return 0;
  },
};
