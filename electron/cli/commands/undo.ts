import { counted } from '../../../shared/patch/diffstat';
import { withContext } from '../../service/context';
import { settleHere } from '../../service/landing/here';
import { branchOf, readHistory, type LandingRecord } from '../../service/landing/records';
import { followLanding } from '../../service/landing/series-state';
import { undoLanding } from '../../service/landing/undo';
import type { Command } from '../command';
import { interruptible } from '../interruption';
import { reportRecovery, shortId, warnOfState } from '../landing-report';
import { parseArguments, UsageError, type OptionTable } from '../options';
import { printLine } from '../terminal';

const options = {
  list: { short: 'l', help: 'List the landings in this repository, newest first, and undo none' },
  quiet: { short: 'q', help: 'Print errors only' },
} satisfies OptionTable;

function printLanding({ landedAt, ref, subject, undone, commits }: LandingRecord): void {
  const time = `${new Date(landedAt).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  printLine(`${time}  ${branchOf({ ref })}  ${subject}${undone ? '  (undone)' : ''}`);
  for (const { id, subject, messageId } of commits)
    printLine(`  ${shortId(id)}  ${subject}${messageId ? `  ${messageId}` : ''}`);
}

function outcomeOf({ subject, ref, from, to, commits }: LandingRecord): string {
  const now = from === null ? 'is gone' : `is back at ${shortId(from)}`;
  return `Undid "${subject}" (${counted(commits.length, 'commit')}, up to ${shortId(to)}): ${branchOf({ ref })} ${now}`;
}

export const command: Command = {
  usage: ['undo [-q]', 'undo --list'],
  options,
  run(argv) {
    const args = parseArguments(options, argv);
    if (args.operands.length > 0)
      throw new UsageError('undo takes no arguments: it takes the last landing back');
    return withContext({}, async (context) => {
      const { repository, stored, recovery } = await settleHere(context);
      reportRecovery(recovery);
      if (args.flag('list')) {
        readHistory(repository).forEach(printLanding);
        return 0;
      }
      // The user means the run that was interrupted, not the landing before it.
      if (recovery && (recovery.finished ? recovery.finished.undone : !recovery.wasUndo)) return 0;
      const record = await interruptible((signal) => undoLanding(repository, null, signal));
      if (!args.flag('quiet')) printLine(outcomeOf(record));
      if (stored) warnOfState(await followLanding(stored, record));
      return 0;
    });
  },
};
