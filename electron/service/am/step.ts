// One mail at a time, through the index, exactly as git goes about it.
import { faultText } from '../../../shared/mail/mailinfo-report';
import { fromText } from '../../../shared/utf8';
import { firstLine } from '../../git/commit';
import { stagedPaths } from '../../git/index-state';
import { applyToIndex } from './apply-patch';
import { commitIndex } from './commit';
import { fatal } from './failure';
import { runHook } from './hooks';
import { confirm } from './interactive';
import {
  isFolderData,
  mailWarnings,
  proposalOf,
  readMail,
  saveMailInfo,
  saveProposal,
  type Proposal,
} from './proposal';
import type { Session } from './session';
import { mailName } from './state-folder';
import { givesAdvice, stop } from './stop';
import { mergeThreeWay } from './three-way';

/** Null if there is nothing to do for the mail in hand. */
export function propose(session: Session): Proposal | null {
  const { state, terminal } = session;
  const mail = session.mail(session.next);
  if (mail === null) return null;
  const reading = readMail(session, mail);
  saveMailInfo(state, reading.ok ? reading.value : reading.failure.partial);
  if (!reading.ok) {
    for (const fault of reading.failure.faults)
      terminal.printError(faultText(fault, fromText(`${state.shown}/patch`)));
    throw fatal('could not parse patch');
  }
  terminal.printError(mailWarnings(reading.value));
  if (isFolderData(reading.value)) return null;
  const proposal = proposalOf(session, reading.value);
  saveProposal(state, proposal);
  return proposal;
}

/** The message may come back changed. */
async function reviewedByHook(session: Session, proposal: Proposal): Promise<Proposal> {
  const file = `${session.state.shown}/final-commit`;
  await runHook(session, 'applypatch-msg', file);
  const message = session.state.read('final-commit');
  if (message === null) throw fatal(`'${file}' was deleted by the applypatch-msg hook`);
  return { ...proposal, message };
}

/** False if the change turns out to be there already. */
async function stage(session: Session, { message, patch }: Proposal): Promise<boolean> {
  const title = firstLine(message);
  session.say(`Applying: ${title}`);
  if (await applyToIndex(session, patch)) return true;
  if (session.settings.threeWay && (await mergeThreeWay(session, patch, title))) {
    if ((await stagedPaths(session.repository, session.head)).length > 0) return true;
    session.say('No changes -- Patch already applied.');
    return false;
  }
  session.terminal.print(`Patch failed at ${mailName(session.next)} ${title}\n`);
  if (givesAdvice(session)) {
    session.terminal.printError("hint: Use 'git am --show-current-patch=diff' to see the failed patch\n");
  }
  throw await stop(session);
}

/** What is said of a mail with no patch, when it is no reason to stop. */
export function emptyPatchNote(action: 'drop' | 'keep', { message }: Proposal): string {
  return `${action === 'drop' ? 'Skipping' : 'Creating an empty commit'}: ${firstLine(message)}`;
}

async function carryOut(session: Session, proposal: Proposal): Promise<void> {
  const { empty } = session.choices;
  if (proposal.patch === '') {
    if (empty === 'stop') throw await stop(session, 'Patch is empty.');
    session.say(emptyPatchNote(empty, proposal));
    if (empty === 'drop') return;
  }
  const reviewed = await reviewedByHook(session, proposal);
  // The hook may have edited the patch as well.
  const final = { ...reviewed, patch: session.state.read('patch') ?? '' };
  if (proposal.patch === '' || (await stage(session, final))) await commitIndex(session, final);
}

export async function takeStep(session: Session, proposal: Proposal | null): Promise<void> {
  const confirmed = proposal && (await confirm(session, proposal));
  if (confirmed) await carryOut(session, confirmed);
  session.moveTo(session.next + 1);
}
