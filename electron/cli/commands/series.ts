import { once } from 'node:events';
import type { SeriesRow } from '../../../shared/api/inbox';
import { withContext, type Context } from '../../service/context';
import { describeSeries, matchingSeries } from '../../service/inbox/listing';
import { readSources } from '../../service/sync/read-sources';
import type { Command } from '../command';
import { parseArguments, type OptionTable } from '../options';
import { catchUp, showSyncProgress, warnOfSetAside } from '../sync-progress';
import { printErrorLine, printLine } from '../terminal';

const MOST_NAMED = 10;

const options = {
  json: { help: 'print an array with one entry for each posting' },
  search: { short: 's', value: 'query', help: "list only what matches, such as 'from:ada has:reviewed-by'" },
} satisfies OptionTable;

function printRow({
  id,
  subject,
  author,
  version,
  patchCount,
  missing,
  reviews,
  postedAt,
  state,
  verdict,
}: SeriesRow): void {
  const named = missing.slice(0, MOST_NAMED).join(', ') + (missing.length > MOST_NAMED ? ', ...' : '');
  const facts = [
    new Date(postedAt).toISOString().slice(0, 10),
    author.name,
    `${patchCount} ${patchCount === 1 ? 'patch' : 'patches'}`,
    ...Object.entries(reviews).map(([kind, count]) => count > 0 && `${count} ${kind}`),
    missing.length > 0 && `incomplete (missing ${named})`,
    verdict !== 'incomplete' && verdict,
    state !== 'new' && state !== verdict && state,
  ];
  printLine(
    `${version === 1 ? '' : `[v${version}] `}${subject}\n    ${facts.filter(Boolean).join(', ')}\n    ${id}`,
  );
}

/** JSON allows characters that would drive a terminal, so those are escaped too. */
function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

async function printJson(context: Context, rows: SeriesRow[]): Promise<void> {
  let before = '[';
  for await (const series of describeSeries(context, rows)) {
    if (!process.stdout.write(`${before}\n${toJson(series)}`)) await once(process.stdout, 'drain');
    before = ',';
  }
  printLine(before === '[' ? '[]' : '\n]');
}

export const command: Command = {
  usage: ['series [--json] [--search QUERY] [SOURCE...]'],
  options,
  run(argv) {
    const parsed = parseArguments(options, argv);
    const sources = parsed.operands;
    return withContext({ throwawayStore: sources.length > 0 }, async (context) => {
      if (sources.length > 0) {
        showSyncProgress(context);
        await warnOfSetAside(context, await readSources(context, sources, { ask: process.stdin.isTTY }));
      } else await catchUp(context);
      const rows = await matchingSeries(context, parsed.values('search').join(' '));
      if (parsed.flag('json')) await printJson(context, rows);
      else if (rows.length > 0) rows.forEach(printRow);
      else if (sources.length > 0 || parsed.value('search')) printErrorLine('No patch series found.');
      else printErrorLine('The store has no series yet. Bring mail in with: applique sync SOURCE');
      return 0;
    });
  },
};
