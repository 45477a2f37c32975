import { lowerAscii } from '../../../shared/bytes';
import { editFile, showInPager } from '../../git/attached';
import { fatal } from './failure';
import type { Proposal } from './proposal';
import type { Session } from './session';

const RULE = '--------------------------\n';
const QUESTION = 'Apply? [y]es/[n]o/[e]dit/[v]iew patch/[a]ccept all: ';

/** With -i, asks until the user decides. Gives the proposal, perhaps edited, or null to pass it over. */
export async function confirm(session: Session, proposal: Proposal): Promise<Proposal | null> {
  const { choices, repository, state, terminal } = session;
  let { message } = proposal;
  while (choices.interactive) {
    terminal.print(`Commit Body is:\n${RULE}${message}${RULE}${QUESTION}`);
    const reply = terminal.readLine();
    if (reply === null) throw fatal('unable to read from stdin; aborting');
    const letter = lowerAscii(reply.charAt(0));
    if (letter === 'y') break;
    if (letter === 'n') return null;
    if (letter === 'a') choices.interactive = false;
    if (letter === 'v') await showInPager(repository, { file: state.path('patch') });
    if (letter === 'e') {
      await editFile(repository, state.path('final-commit'));
      message = state.read('final-commit') ?? message;
    }
  }
  return { ...proposal, message };
}
