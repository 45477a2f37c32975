// What one mail proposes to commit, and how that is kept in the state folder.
import type { ByteString } from '../../../shared/bytes';
import { commitMessage } from '../../../shared/mail/commit-message';
import { mailinfo, type MailInfo, type MailinfoFailure } from '../../../shared/mail/mailinfo';
import { infoText, warningText } from '../../../shared/mail/mailinfo-report';
import { appendTrailer, signOff } from '../../../shared/mail/trailers';
import type { Result } from '../../../shared/result';
import { codecs } from '../../platform/codecs';
import { readAuthorScript, writeAuthorScript } from './author-script';
import { fatal } from './failure';
import { configuredMailinfo, configuredTrailers } from './mail-settings';
import type { Session } from './session';

import type { StateFolder } from './state-folder';

export interface Proposal {
  name: ByteString;
  email: ByteString;
  /** As the mail has it; empty if it has none. */
  date: ByteString;
  message: ByteString;
  patch: ByteString;
}

export function readMail({ config, settings }: Session, mail: ByteString): Result<MailInfo, MailinfoFailure> {
  const { subject, messageId, scissors, quotedCr, utf8 } = settings;
  const options = { ...configuredMailinfo(config), subject, messageId };
  if (scissors !== null) options.scissors = scissors;
  if (quotedCr !== null) options.quotedCr = quotedCr;
  if (!utf8) options.encoding = null;
  return mailinfo(mail, options, codecs);
}

const FLOWED_WARNING = 'warning: Patch sent with format=flowed; space at the end of lines might be lost.\n';

export function mailWarnings(info: MailInfo): ByteString {
  return warningText(info) + (info.flowed ? FLOWED_WARNING : '');
}

/** Pine and its kin keep a mailbox's own data in a first, hidden mail. */
export function isFolderData({ author }: MailInfo): boolean {
  return author?.name === 'Mail System Internal Data';
}

export function signedOff({ config, committer }: Session, message: ByteString): ByteString {
  return appendTrailer(message, signOff(committer.name, committer.email), configuredTrailers(config));
}

export function proposalOf(session: Session, info: MailInfo): Proposal {
  const message = commitMessage(info);
  return {
    name: info.author?.name ?? '',
    email: info.author?.email ?? '',
    date: info.date ?? '',
    message: session.settings.signOff ? signedOff(session, message) : message,
    patch: info.patch,
  };
}

export function saveMailInfo(state: StateFolder, info: MailInfo): void {
  state.write('info', infoText(info));
  state.write('msg', info.message);
  state.write('patch', info.patch);
}

export function saveProposal(state: StateFolder, proposal: Proposal): void {
  state.write('author-script', writeAuthorScript(proposal));
  state.write('final-commit', proposal.message);
}

/** The proposal that was in hand at the stop, with whatever the user has changed in its files. */
export function loadProposal({ state, terminal }: Session): Proposal {
  const required = (name: string): ByteString => {
    const bytes = state.read(name);
    if (bytes === null) throw fatal(`cannot resume: ${state.shown}/${name} does not exist.`);
    return bytes;
  };
  const message = required('final-commit');
  const author = readAuthorScript(required('author-script'));
  if (author.ok) return { ...author.value, message, patch: state.read('patch') ?? '' };
  for (const error of author.failure) terminal.printError(`error: ${error}\n`);
  throw fatal('could not parse author script');
}
