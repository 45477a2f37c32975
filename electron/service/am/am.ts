import path from 'node:path';
import type { PatchFormat } from '../../../shared/mail/patch-formats';
import { isRefusal, Refusal } from '../../../shared/problem';
import { fromText, toText } from '../../../shared/utf8';
import { runAttached } from '../../git/attached';
import { readCommitter } from '../../git/identity';
import { stagedPaths } from '../../git/index-state';
import { markOrigin } from '../../git/orig-head';
import { resolveCommit } from '../../git/refs';
import { findRepository, noRepositoryWords, type Repository } from '../../git/repository';
import { Exit, fatal, SplitError } from './failure';
import { recover, removeJournal, writeJournal } from './journal';
import { loadProposal, signedOff } from './proposal';
import { abort, commitResolution, quit, showCurrentPatch, skip } from './resume';
import { applyRest, retry } from './run';
import { Session, type Surroundings, type Terminal } from './session';
import {
  configuredSettings,
  overridden,
  readSettings,
  writeSettings,
  type Choices,
  type Settings,
} from './settings';
import { pipedMailbox, Sources } from './sources';
import { mailName, StateFolder } from './state-folder';

export type Resumption = 'continue' | 'allow-empty' | 'skip' | 'abort' | 'quit' | 'show-raw' | 'show-diff';

export interface AmRequest {
  /** Mailboxes, Maildirs and patch files; none means the standard input. */
  operands: string[];
  resumption: Resumption | null;
  format: PatchFormat | null;
  /** Null leaves it to am.keepcr. */
  keepCr: boolean | null;
  settings: Partial<Settings>;
  choices: Choices;
}

async function survey(
  repository: Repository,
  { choices }: AmRequest,
  terminal: Terminal,
): Promise<Surroundings> {
  if (repository.layout.workTree === null) throw fatal('this operation must be run in a work tree');
  const identity = readCommitter(repository).catch(async (error: unknown) => {
    // Let git say it, with its advice.
    throw isRefusal(error) ? new Exit(await runAttached(repository, ['var', 'GIT_COMMITTER_IDENT'])) : error;
  });
  const [head, config, committer] = await Promise.all([
    resolveCommit(repository, 'HEAD'),
    repository.config(),
    identity,
  ]);
  return {
    repository,
    config,
    committer,
    head,
    terminal,
    choices,
    state: new StateFolder(repository.layout),
  };
}

async function readMails(
  { repository, config, terminal }: Surroundings,
  request: AmRequest,
): Promise<string[]> {
  const prefix = toText(repository.layout.prefix);
  const names = request.operands.map((name) =>
    name === '-' || path.isAbsolute(name) ? name : prefix + name,
  );
  if (names.length === 0) names.push('-');
  if (names.includes('-') && terminal.isTerminal('input'))
    terminal.printError('warning: reading patches from stdin/tty...\n');
  const sources = new Sources(
    names,
    repository.place.cwd,
    names.includes('-') ? await pipedMailbox(terminal) : null,
  );
  const format = request.format ?? sources.detect();
  if (format === null) {
    terminal.printError(`Patch format detection failed.\n${sources.detectionHint()}`);
    throw new Exit(128);
  }
  try {
    const mails = sources.mails(format, request.keepCr ?? config.flag('am.keepcr') ?? false);
    for (const name of sources.perhapsCutShort()) {
      terminal.printError(
        fromText(`warning: ${name} ends without a newline; check that its last line is whole\n`),
      );
    }
    return mails;
  } catch (error) {
    if (!(error instanceof SplitError)) throw error;
    for (const line of error.lines) terminal.printError(fromText(`error: ${line}\n`));
    throw fatal('Failed to split patches.');
  }
}

async function begin(surroundings: Surroundings, request: AmRequest): Promise<void> {
  const { state, config, head } = surroundings;
  if (state.exists) {
    if (request.resumption === 'abort' || request.resumption === 'quit') return state.destroy();
    throw fatal(`Stray ${state.shown} directory found.\nUse "git am --abort" to remove it.`);
  }
  if (request.resumption) throw fatal('Resolve operation not in progress, we are not resuming.');
  if (request.choices.interactive && request.operands.length === 0) {
    throw fatal('interactive mode requires patches on the command line');
  }
  const mails = await readMails(surroundings, request);
  const settings = overridden(configuredSettings(config), request.settings);
  state.create();
  const marked = markOrigin(surroundings.repository, config, head);
  mails.forEach((mail, index) => state.write(mailName(index + 1), mail));
  writeSettings(state, settings);
  writeJournal(state);
  state.write('applying', '');
  state.writeValue('abort-safety', head ?? '');
  // These two make it a session, and --abort goes back to ORIG_HEAD, so that must be right by then.
  await marked;
  state.writeValue('next', '1');
  state.replaceValue('last', String(mails.length));
  await closingJournal(state, () => applyRest(new Session(surroundings, settings, mails)));
}

/** An orderly stop leaves only git's own files. After any other failure, the next run needs the journal. */
async function closingJournal(state: StateFolder, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof Exit || (isRefusal(error) && error.problem.code === 'fatal')) removeJournal(state);
    throw error;
  }
}

/** Whether a kill came before the mail in hand had any effect. */
async function isUntouched({ state, head, repository }: Session): Promise<boolean> {
  return (
    state.readValue('abort-safety') === (head ?? '') && (await stagedPaths(repository, head)).length === 0
  );
}

async function goOn(session: Session, { resumption, settings }: AmRequest, killed: boolean): Promise<void> {
  const { state } = session;
  if (resumption === 'skip') await skip(session);
  else if (killed && (await isUntouched(session))) state.remove('author-script', 'final-commit');
  else if (resumption === null) await retry(session);
  else {
    const proposal = loadProposal(session);
    if (settings.signOff) proposal.message = signedOff(session, proposal.message);
    await commitResolution(session, proposal, resumption === 'allow-empty');
  }
  session.settings = readSettings(state);
  await applyRest(session);
}

async function resume(surroundings: Surroundings, request: AmRequest): Promise<void> {
  const { state, terminal } = surroundings;
  const { resumption, operands } = request;
  if (operands.length > 0 || (resumption === null && !terminal.isTerminal('input'))) {
    throw fatal(`previous rebase directory ${state.shown} still exists but mbox given.`);
  }
  const session = new Session(surroundings, overridden(readSettings(state), request.settings));
  if (resumption === 'show-raw') return showCurrentPatch(session, 'raw');
  if (resumption === 'show-diff') return showCurrentPatch(session, 'diff');
  if (state.has('rebasing')) {
    throw new Refusal({
      code: 'rebase-in-progress',
      message: `${state.shown} belongs to a rebase.`,
      next: 'Use `git rebase` with --continue, --skip, --abort or --quit.',
    });
  }
  const killed = await recover(session);
  if (resumption === 'abort') return abort(session);
  if (resumption === 'quit') return quit(session);
  writeJournal(state);
  await closingJournal(state, () => goOn(session, request, killed));
}

/** All of `git am`. Resolves to the exit code. */
export async function amIn(repository: Repository, request: AmRequest, terminal: Terminal): Promise<number> {
  try {
    const surroundings = await survey(repository, request, terminal);
    await (surroundings.state.inProgress ? resume : begin)(surroundings, request);
    return 0;
  } catch (error) {
    if (error instanceof Exit) return error.code;
    throw error;
  }
}

/** In the repository that holds the current folder. */
export async function am(request: AmRequest, terminal: Terminal): Promise<number> {
  const repository = await findRepository(process.cwd());
  if (!repository) throw fatal(await noRepositoryWords(process.cwd()));
  return amIn(repository, request, terminal).finally(() => repository.close());
}
