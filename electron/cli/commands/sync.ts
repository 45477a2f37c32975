import type { SyncSummary } from '../../../shared/api/accounts';
import { withContext, type Context } from '../../service/context';
import { readSources, syncAccounts, type ReadOptions } from '../../service/sync/read-sources';
import type { Command } from '../command';
import { parseArguments, type OptionTable } from '../options';
import { catchUp, showSyncProgress, warnOfSetAside } from '../sync-progress';
import { printErrorLine, printLine } from '../terminal';

const options = {
  quiet: { short: 'q', help: 'print only warnings and errors' },
} satisfies OptionTable;

function summaryText({ added, known, setAside }: SyncSummary): string {
  const parts = [
    `${added} new ${added === 1 ? 'mail' : 'mails'}`,
    known > 0 && `${known} already known`,
    setAside > 0 && `${setAside} set aside as unreadable`,
  ];
  return parts.filter(Boolean).join(', ');
}

async function syncEveryAccount(
  context: Context,
  reading: ReadOptions,
  say: (text: string) => void,
): Promise<number> {
  let accounts = 0;
  let exitCode = 0;
  for await (const outcome of syncAccounts(context, reading)) {
    accounts++;
    if ('summary' in outcome) {
      await warnOfSetAside(context, outcome.summary);
      say(`${outcome.name}: ${summaryText(outcome.summary)}`);
      continue;
    }
    printErrorLine(`error: ${outcome.name}: ${outcome.problem.message}`);
    printErrorLine(`hint: ${outcome.problem.next}`);
    exitCode = 1;
  }
  if (accounts === 0)
    say('There are no accounts. Add one in the window, or name a source: applique sync SOURCE');
  return exitCode;
}

export const command: Command = {
  usage: ['sync [-q] [SOURCE...]'],
  options,
  run(argv) {
    const parsed = parseArguments(options, argv);
    const say = parsed.flag('quiet') ? () => undefined : printLine;
    const reading = { ask: process.stdin.isTTY };
    return withContext({}, async (context) => {
      if (!parsed.flag('quiet')) showSyncProgress(context);
      await catchUp(context);
      if (parsed.operands.length === 0) return syncEveryAccount(context, reading, say);
      const summary = await readSources(context, parsed.operands, reading);
      await warnOfSetAside(context, summary);
      say(summaryText(summary));
      return 0;
    });
  },
};
