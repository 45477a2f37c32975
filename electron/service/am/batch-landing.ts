import { switchCheckout } from '../../git/checkout';
import { advanceHead } from '../../git/reflog';
import { GitFailure } from '../../git/run';
import type { Batch, Remark } from './batch-plan';
import { rollBack, writeJournal, type Landing } from './journal';
import type { Session } from './session';

async function succeeds(work: Promise<void>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (error instanceof GitFailure) return false;
    throw error;
  }
}

/** The checkout first and the branch last, as git does. If either fails, all is as it was. */
async function moveCheckout(session: Session, landing: Landing, to: string): Promise<boolean> {
  const { repository, here } = session;
  if (!(await succeeds(switchCheckout(here, landing.from, to)))) {
    await rollBack(session, landing);
    return false;
  }
  if (await succeeds(advanceHead(repository, landing.from, landing.commits))) return true;
  await switchCheckout(here, to, landing.from);
  return false;
}

function printAll({ terminal }: Session, remarks: Remark[]): void {
  const runs: Remark[] = [];
  for (const [stream, text] of remarks.filter(([, said]) => said !== '')) {
    const last = runs.at(-1);
    if (last?.[0] === stream) last[1] += text;
    else runs.push([stream, text]);
  }
  for (const [stream, text] of runs) terminal[stream](text);
}

/** One write of objects, one of the index and one move of the branch. False if git refused and nothing changed. */
export async function landBatch(
  session: Session,
  { draft, commits, count, remarks }: Batch,
): Promise<boolean> {
  if (count === 0) return false;
  const landing = { from: session.head, commits, first: session.next, next: session.next + count };
  const to = commits.at(-1)?.id;
  if (to !== undefined) {
    await draft.store();
    writeJournal(session.state, landing);
    if (!(await moveCheckout(session, landing, to))) {
      writeJournal(session.state);
      return false;
    }
    session.head = to;
  }
  session.moveTo(landing.next);
  printAll(session, remarks);
  return true;
}
