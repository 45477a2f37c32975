// The sendemail.* settings of `git send-email`.
import type { ServerSettings } from '../../../shared/api/accounts';
import type { Person } from '../../../shared/api/inbox';
import { parsePerson } from '../../../shared/mail/write/person';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import type { GitConfig } from '../../git/config';
import { formatIdentity, readCommitter } from '../../git/identity';
import type { GitPlace } from '../../git/run';
import { isMailbox, parseAddresses, withAsciiDomain } from './addresses';

export interface Sender extends Person {
  zone: number;
}

/** The section of `sendemail.identity` goes before the plain one. */
export function sendValues(config: GitConfig, name: string): string[] {
  const identity = config.get('sendemail.identity');
  const own = identity ? config.all(`sendemail.${identity}.${name}`) : [];
  return (own.length > 0 ? own : config.all(`sendemail.${name}`)).map(toText);
}

export function sendValue(config: GitConfig, name: string): string {
  return sendValues(config, name).at(-1) ?? '';
}

export async function readSender(place: GitPlace, config: GitConfig): Promise<Sender> {
  const committer = parsePerson(formatIdentity(await readCommitter({ place })));
  const [configured] = parseAddresses(sendValue(config, 'from'));
  const email = withAsciiDomain(configured?.email ?? toText(committer?.email ?? ''));
  if (isMailbox(email))
    return { name: configured?.name || toText(committer?.name ?? ''), email, zone: committer?.zone ?? 0 };
  throw new Refusal({
    code: 'bad-sender',
    message: `Mail cannot be sent from '${email}'.`,
    next: `Correct ${configured ? 'sendemail.from' : 'user.email'} with \`git config\`.`,
  });
}

export function envelopeSender(config: GitConfig, from: Person): string {
  const [given] = parseAddresses(sendValue(config, 'envelopeSender'));
  return given && isMailbox(given.email) ? given.email : from.email;
}

/** Null where no server is named, or a program such as sendmail is. */
export function configuredServer(config: GitConfig): ServerSettings | null {
  const named = sendValue(config, 'smtpServer');
  if (named === '' || /[\\/]/.test(named)) return null;
  const [, host = named, ownPort] = /^([^:]+):(\d+)$/.exec(named) ?? [];
  const encryption = sendValue(config, 'smtpEncryption').toLowerCase();
  // Git's "tls" means STARTTLS.
  const security = encryption === 'ssl' ? 'tls' : encryption === 'tls' ? 'starttls' : 'none';
  const port = Number(sendValue(config, 'smtpServerPort') || ownPort) || (security === 'tls' ? 465 : 25);
  const user = sendValue(config, 'smtpUser');
  return { host, port, security, user, login: 'password', command: '', fingerprint: null };
}
