import type { Context } from '../service/context';
import { showProgress } from './terminal';

/** Shows on a terminal how far the context's reading of mail has come. */
export function showSyncProgress(context: Context): void {
  context.listen((event) => {
    if (event.type !== 'sync-state') return;
    const { name, phase, done, total } = event.state;
    showProgress(phase === 'fetching' ? `${done}${total === null ? '' : ` of ${total}`} mails: ${name}` : '');
  });
}
