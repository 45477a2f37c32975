import { once } from 'node:events';
import type { ServerSettings } from '../../../shared/api/accounts';
import { isRefusal, Refusal } from '../../../shared/problem';
import { credentialPassword } from '../../git/credential';
import { connectImap, type Connect } from '../../mail/imap/connect';
import { runSecretCommand } from '../../mail/secret-command';
import { refuseClearText, serverName } from '../../mail/server-trust';
import type { Context } from '../context';

export interface Login {
  server: ServerSettings;
  /** What the user has just typed. It goes before every other source. */
  typed: string | null;
  /** The account's password, as the keychain sealed it. */
  sealed: string | null;
  /** Let git prompt for it, when nothing else has it. */
  ask?: boolean;
}

/** Names one login on one server. What is known of its folders, and its password, belong to this. */
export function loginKey(server: ServerSettings): string {
  return `${server.user}@${serverName(server).toLowerCase()}`;
}

export async function unsealed({ keychain }: Context, sealed: string | null): Promise<string | null> {
  try {
    return sealed === null ? null : ((await keychain?.unseal(sealed)) ?? null);
  } catch {
    // The keychain is locked, or is not the one that sealed it, so the user is asked again.
    return null;
  }
}

async function fromGit({ server, ask }: Login): Promise<string | null> {
  const protocol = server.security === 'tls' ? 'imaps' : 'imap';
  const query = (host: string, prompt: boolean): Promise<string | null> =>
    credentialPassword({ protocol, host, username: server.user }, prompt);
  return (
    (await query(serverName(server), false)) ??
    (await query(server.host, false)) ??
    (ask ? query(serverName(server), true) : null)
  );
}

/** A credential helper may wait on a dialog for ever, and that must not keep the program from closing. */
async function unlessCancelled(lookup: Promise<string | null>, signal?: AbortSignal): Promise<string | null> {
  if (!signal) return lookup;
  signal.throwIfAborted();
  const over = new AbortController();
  try {
    return await Promise.race([lookup, once(signal, 'abort', { signal: over.signal }).then(() => null)]);
  } finally {
    over.abort();
  }
}

async function findSecret(context: Context, login: Login, signal?: AbortSignal): Promise<string> {
  const { server, typed, sealed } = login;
  if (server.login === 'xoauth2') return runSecretCommand(server.command, signal);
  const given = typed || process.env.APPLIQUE_IMAP_PASSWORD;
  if (given) return given;
  if (server.login === 'password-command') return runSecretCommand(server.command, signal);
  const kept = (await unsealed(context, sealed)) ?? (await unlessCancelled(fromGit(login), signal));
  if (kept !== null) return kept;
  throw new Refusal({
    code: 'needs-password',
    message: `No password is known for ${server.user} at ${serverName(server)}.`,
    next: 'Enter it in the window, set APPLIQUE_IMAP_PASSWORD, or store it with `git credential approve`.',
  });
}

/**
 * A password is looked up once, since that may ask for a passphrase, and again after it was
 * refused. A token expires, so each connection gets a new one.
 */
export function connector(context: Context, login: Login, signal?: AbortSignal): Connect {
  let password: string | null = null;
  return async (options) => {
    refuseClearText(login.server);
    const secret = password ?? (await findSecret(context, login, signal));
    if (login.server.login !== 'xoauth2') password = secret;
    try {
      return await connectImap(login.server, secret, signal, options);
    } catch (error) {
      if (isRefusal(error) && error.problem.code === 'wrong-password') password = null;
      throw error;
    }
  };
}
