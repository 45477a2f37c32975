import { Refusal } from '../../shared/problem';
import { errorCode } from '../platform/system-error';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'it closed the connection',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'its name could not be looked up',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'the network is down',
  ETIMEDOUT: 'it did not answer in time',
  CONNECT_TIMEOUT: 'it did not answer in time',
  GREETING_TIMEOUT: 'it sent no greeting, as happens when a port expects TLS',
};

export function networkCause(error: unknown): string {
  const said = error instanceof Error ? error.message : String(error);
  return CAUSES[errorCode(error) ?? ''] ?? said.trim().replace(/\.$/, '');
}

export function unreachable(name: string, error: unknown): Refusal {
  return new Refusal({
    code: 'unreachable',
    message: `Could not connect to ${name}: ${networkCause(error)}.`,
    next: 'Check the host name, the port and your network, then try again.',
  });
}

export function noTls(name: string): Refusal {
  return new Refusal({
    code: 'no-tls',
    message: `${name} did not start TLS, so the password was not sent.`,
    next: 'Check that the port fits the choice of TLS or STARTTLS.',
  });
}

export function wrongPassword(name: string, user: string, isToken: boolean, said: string): Refusal {
  return new Refusal({
    code: 'wrong-password',
    message: `${name} refused the ${isToken ? 'token' : 'password'} for ${user}${said ? `: ${said}` : '.'}`,
    next: isToken
      ? 'Check that the token command prints a fresh access token.'
      : 'Check the user name and the password. Some providers need an app password.',
  });
}
