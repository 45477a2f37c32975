import type { InputOf, OutputOf } from '../../../shared/api';
import type { ServerSettings } from '../../../shared/api/accounts';
import type { SmtpChoice } from '../../../shared/api/compose';
import { Refusal } from '../../../shared/problem';
import { credentialPassword } from '../../git/credential';
import { runSecretCommand } from '../../mail/secret-command';
import { refuseClearText, serverName, UntrustedCertificate } from '../../mail/server-trust';
import { SmtpSession } from '../../mail/smtp';
import type { StoredDraft, StoredSmtpServer } from '../../store/drafts';
import type { Context } from '../context';
import { isSameLogin } from '../sync/accounts';
import { loginKey, unsealed } from '../sync/passwords';
import { atDesk } from './composition';
import { configuredServer, sendValue } from './send-config';

/** The server chosen last also stands under this name, for repositories that have none. */
const ANY_REPOSITORY = '';

interface SmtpLogin extends SmtpChoice {
  password: string | null;
}

/** The one chosen for the repository, else git's, else the one chosen last. */
export async function findSmtpLogin(
  context: Context,
  { repositoryId }: StoredDraft,
): Promise<SmtpLogin | null> {
  const chosen = async (stored: StoredSmtpServer | null): Promise<SmtpLogin | null> =>
    stored && {
      server: stored.server,
      fromGitConfig: false,
      password: await unsealed(context, stored.sealedPassword),
    };
  const configured = (): Promise<SmtpLogin | null> =>
    atDesk(context, repositoryId, ({ config }) => {
      const server = configuredServer(config);
      return Promise.resolve(
        server && { server, fromGitConfig: true, password: sendValue(config, 'smtpPass') || null },
      );
    });
  const { read } = context.store;
  return (
    (await chosen(await read.smtpServer(repositoryId ?? ANY_REPOSITORY))) ??
    (await configured()) ??
    chosen(await read.smtpServer(ANY_REPOSITORY))
  );
}

async function findSecret(
  context: Context,
  { server, password }: SmtpLogin,
  typed: string | null,
): Promise<string | null> {
  if (server.user === '') return null;
  refuseClearText(server);
  if (server.login !== 'password') return runSecretCommand(server.command);
  const fromGit = (host: string): Promise<string | null> =>
    credentialPassword({ protocol: 'smtp', host, username: server.user }, false);
  const found =
    typed ||
    (context.typedPasswords.get(loginKey(server)) ??
      password ??
      (await fromGit(serverName(server))) ??
      (await fromGit(server.host)));
  if (found) return found;
  throw new Refusal({
    code: 'needs-password',
    message: `No password is known for ${server.user} at ${serverName(server)}.`,
    next: 'Enter it, or store it with `git credential approve`.',
  });
}

/** A typed password that works is remembered until the program ends. */
export async function openSmtp(
  context: Context,
  login: SmtpLogin | null,
  typed: string | null,
): Promise<SmtpSession> {
  if (!login) {
    throw new Refusal({
      code: 'no-smtp-server',
      message: 'There is no server to send through.',
      next: 'Choose one, or set sendemail.smtpServer with `git config`.',
    });
  }
  const session = await SmtpSession.open(login.server, await findSecret(context, login, typed));
  if (typed) context.typedPasswords.set(loginKey(login.server), typed);
  return session;
}

async function tried(
  context: Context,
  draft: StoredDraft,
  server: ServerSettings,
  typed: string | null,
): Promise<StoredSmtpServer> {
  const earlier = await findSmtpLogin(context, draft);
  // A known password goes only to the server that it was given for.
  const password = typed || (earlier && isSameLogin(earlier.server, server) ? earlier.password : null);
  (await openSmtp(context, { server, fromGitConfig: false, password }, password)).close();
  return {
    server,
    sealedPassword: password === null ? null : ((await context.keychain?.seal(password)) ?? null),
  };
}

export async function chooseSmtpServer(
  context: Context,
  draft: StoredDraft,
  { server, password }: InputOf<'setSmtpServer'>,
): Promise<OutputOf<'setSmtpServer'>> {
  try {
    const stored = server && (await tried(context, draft, server, password));
    for (const name of [draft.repositoryId ?? ANY_REPOSITORY, ANY_REPOSITORY])
      await context.store.write.setSmtpServer(name, stored);
    return null;
  } catch (error) {
    if (error instanceof UntrustedCertificate) return { outcome: 'untrusted-certificate', ...error.facts };
    throw error;
  }
}
