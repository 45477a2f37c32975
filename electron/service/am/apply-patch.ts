// The three ways in which `am` calls `apply`.
import type { ByteString } from '../../../shared/bytes';
import { isRefusal } from '../../../shared/problem';
import { fromText } from '../../../shared/utf8';
import type { Repository } from '../../git/repository';
import { runApply } from '../apply/run';
import type { ApplyOptions } from '../apply/settings';
import { Site } from '../apply/site';
import { Exit } from './failure';
import type { Session } from './session';

export function patchName({ state }: Session): ByteString {
  return fromText(`${state.shown}/patch`);
}

/** Like git, we find out only now if the options are no good, with the session already begun. */
function passedOn({ choices, settings, terminal }: Session): ApplyOptions {
  try {
    return choices.readApplyWords(settings.applyWords);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    terminal.printError(fromText(`error: ${error.message}\n`));
    throw new Exit(129);
  }
}

async function apply(
  session: Session,
  patch: ByteString,
  repository: Repository,
  options: ApplyOptions,
): Promise<boolean> {
  const { print, printError } = session.terminal;
  const site = new Site(repository.place.cwd, repository, session.config, 'top');
  const input = { name: patchName(session), read: () => Promise.resolve(patch), keepsCr: true };
  return (
    (await runApply(
      site,
      [input],
      { ...passedOn(session), ...options },
      { stdout: print, stderr: printError },
    )) === 0
  );
}

/** A failure is no news while a three-way merge is still to be tried. */
export function firstTry({ settings }: Session): ApplyOptions {
  return { index: true, ...(settings.threeWay && { verbosity: 'quiet' }) };
}

export function applyToIndex(session: Session, patch: ByteString): Promise<boolean> {
  return apply(session, patch, session.repository, firstTry(session));
}

export function buildAncestor(session: Session, patch: ByteString, indexFile: string): Promise<boolean> {
  return apply(session, patch, session.repository, { fakeAncestor: indexFile });
}

export function applyToAncestor(session: Session, patch: ByteString, ancestor: Repository): Promise<boolean> {
  return apply(session, patch, ancestor, { cached: true });
}
