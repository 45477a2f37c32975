import type { SyncSummary } from '../../shared/api/accounts';
import type { Context } from '../service/context';
import { rereadOldMail } from '../service/inbox/reread';
import { printErrorLine, showProgress } from './terminal';

const MOST_WARNINGS = 10;

/** Shows on a terminal how far the context's reading of mail has come. */
export function showSyncProgress(context: Context): void {
  context.listen((event) => {
    if (event.type !== 'sync-state') return;
    const { name, phase, done, total } = event.state;
    showProgress(phase === 'fetching' ? `${done}${total === null ? '' : ` of ${total}`} mails: ${name}` : '');
  });
}

/** The window does this in the background, but a command must answer by today's rules. */
export async function catchUp(context: Context): Promise<void> {
  await rereadOldMail(context, (left) => showProgress(`Updating the store: about ${left} mails to go`));
  showProgress('');
}

export async function warnOfSetAside(context: Context, { setAside }: SyncSummary): Promise<void> {
  if (setAside === 0) return;
  const latest = (await context.store.read.setAsideMails()).slice(0, Math.min(setAside, MOST_WARNINGS));
  for (const { source, subject, reason } of latest)
    printErrorLine(
      `warning: passed over ${subject === null ? 'a mail' : `'${subject}'`} in ${source}. ${reason}`,
    );
  if (setAside > MOST_WARNINGS) printErrorLine(`warning: passed over ${setAside - MOST_WARNINGS} more.`);
}
