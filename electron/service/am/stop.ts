import { stagedPaths } from '../../git/index-state';
import { Exit } from './failure';
import type { Session } from './session';

export function givesAdvice({ config }: Session): boolean {
  return config.flag('advice.amworkdir') ?? true;
}

async function resolveAdvice(session: Session): Promise<string> {
  const { choices, state, repository, head } = session;
  const am = choices.interactive ? 'git am -i' : 'git am';
  const mayBeEmpty =
    givesAdvice(session) && !state.read('patch') && (await stagedPaths(repository, head)).length === 0;
  return [
    `When you have resolved this problem, run "${am} --continue".`,
    `If you prefer to skip this patch, run "${am} --skip" instead.`,
    ...(mayBeEmpty ? [`To record the empty patch as an empty commit, run "${am} --allow-empty".`] : []),
    `To restore the original branch and stop patching, run "${am} --abort".`,
  ].join('\n');
}

/** Says why we stop and how to go on, and gives the error that leaves the rest to the user. */
export async function stop(session: Session, ...reason: string[]): Promise<Exit> {
  const advice = session.choices.resolveMessage ?? (await resolveAdvice(session));
  session.terminal.print([...reason, advice, ''].join('\n'));
  return new Exit(128);
}
