import { toText } from '../../../shared/utf8';
import { runAttached } from '../../git/attached';
import { stagedPaths } from '../../git/index-state';
import { landBatch } from './batch-landing';
import { planBatch } from './batch-plan';
import { fatal } from './failure';
import { loadProposal } from './proposal';
import type { Session } from './session';
import { propose, takeStep } from './step';

/** After a patch that needed a step of its own, the next may too, so batches start small and grow. */
const SMALLEST_BATCH = 8;

async function refreshIndex({ repository, terminal }: Session): Promise<void> {
  const { code, stdout, stderr } = await repository.run(['update-index', '-q', '--refresh'], {
    accept: [1, 128],
  });
  terminal.print(stdout);
  if (code !== 128) return;
  terminal.printError(stderr.replace(/^fatal/, 'error'));
  throw fatal('unable to write index file');
}

async function requireCleanIndex(session: Session): Promise<void> {
  session.state.remove('dirtyindex');
  const staged = await stagedPaths(session.repository, session.head);
  if (staged.length === 0) return;
  session.state.writeValue('dirtyindex', 't');
  await refreshIndex(session);
  throw fatal(`Dirty index: cannot apply patches (dirty: ${staged.map(toText).join(' ')})`);
}

/** Tries the patch of the last stop again, with the options given now. They last for this patch only. */
export async function retry(session: Session): Promise<void> {
  await requireCleanIndex(session);
  await refreshIndex(session);
  if (session.next <= session.last) {
    await takeStep(session, session.mail(session.next) === null ? null : loadProposal(session));
  }
}

async function maintain({ repository, config, settings }: Session): Promise<void> {
  if (config.flag('maintenance.auto') === false) return;
  await runAttached(repository, ['maintenance', 'run', '--auto', settings.quiet ? '--quiet' : '--no-quiet']);
}

/** Applies every mail that is left and ends the session. The index is checked while the first batch is planned. */
export async function applyRest(session: Session): Promise<void> {
  const checked = requireCleanIndex(session);
  // Refreshing visits every file, and a batch does without.
  let refreshed: Promise<void> | undefined;
  let size = Infinity;
  do {
    const [batch] = await Promise.all([planBatch(session, size), checked]);
    const landed = await landBatch(session, batch);
    if (session.next > session.last) break;
    if (landed && batch.full) size *= 4;
    else {
      // Files that were put back look touched.
      if (!landed && batch.count > 0) refreshed = undefined;
      await (refreshed ??= refreshIndex(session));
      await takeStep(session, propose(session));
      size = SMALLEST_BATCH;
    }
  } while (session.next <= session.last);
  const tidying = maintain(session);
  session.state.destroy();
  await tidying;
}
