import { counted } from '../../../shared/patch/diffstat';
import { isRefusal, Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { withContext } from '../../service/context';
import { placeOfAccount, placeOfUrl, saveAsDrafts, seriesKey } from '../../service/format/drafts';
import { gatherSeries, type GatheredSeries } from '../../service/format/gather';
import { checkedMails, type CheckedSeries } from '../../service/format/outgoing';
import { adaptForSending, mailOptionsOf } from '../../service/format/settings';
import { inWorkplace, type Workplace } from '../../service/format/workplace';
import type { Command } from '../command';
import { applyFormatOptions, formatOptions } from '../format-options';
import { parseArguments, UsageError, type Arguments, type OptionTable } from '../options';
import { printErrorBytes, printErrorLine, printLine } from '../terminal';

const options = {
  imap: { value: 'url', help: 'Save on this server, not on that of your account' },
  'dry-run': { help: 'Check the series, and save nothing' },
  'accept-altered': { help: 'Save even if git am would record another message or author' },
  quiet: { short: 'q', help: 'Print only warnings and errors' },
  ...formatOptions,
} satisfies OptionTable;

type Given = Arguments<keyof typeof options>;

async function check(
  { repository, settings }: Workplace,
  content: GatheredSeries,
  args: Given,
): Promise<CheckedSeries> {
  try {
    return await checkedMails(repository, content, mailOptionsOf(settings), {
      acceptAltered: args.flag('accept-altered'),
    });
  } catch (error) {
    if (!isRefusal(error) || !error.problem.code.startsWith('altered-')) throw error;
    throw new Refusal({ ...error.problem, next: `${error.problem.next} Or add --accept-altered.` });
  }
}

async function draft(workplace: Workplace, args: Given): Promise<void> {
  const { repository, settings } = workplace;
  const say = args.flag('quiet') ? () => undefined : printLine;
  adaptForSending(settings);
  if ((await applyFormatOptions(workplace, args)) !== null)
    throw new UsageError('drafts are not written to a file');
  const content = await gatherSeries(
    repository,
    { ...settings.request, encoding: 'UTF-8' },
    { onWarning: printErrorBytes },
  );
  const { mails, findings } = await check(workplace, content, args);
  for (const { message } of findings) printErrorLine(`warning: ${message}`);
  for (const { tag, commit } of mails) say(toText(tag + (commit?.firstLine ?? '(cover letter)')));
  if (args.flag('dry-run')) return say('The series passes the self-check. Nothing was saved.');

  const url = args.value('imap');
  const { folder, replaced, rewraps } = await withContext(
    { throwawayStore: url !== undefined },
    async (context) => {
      const place = await (url === undefined
        ? placeOfAccount(context, content.committer?.email ?? '')
        : placeOfUrl(context, url));
      place.login.ask = process.stdin.isTTY;
      return saveAsDrafts(
        context,
        place,
        seriesKey(repository, content),
        mails.map(({ raw }) => raw),
      );
    },
  );
  const instead = replaced > 0 ? `, in place of ${replaced} saved before` : '';
  say(`Saved ${counted(mails.length, 'draft')} in ${folder}${instead}.`);
  if (rewraps)
    printErrorLine(
      "warning: Gmail's web editor rewraps drafts, which damages patches. Send them with another client.",
    );
}

export const command: Command = {
  usage: ['draft [--imap <url>] [format-patch options] <since> | <range> | -<n>'],
  options,
  async run(argv) {
    const args = parseArguments(options, argv, 'keep');
    await inWorkplace(process.cwd(), (workplace) => draft(workplace, args));
    return 0;
  },
};
