import { webcrypto } from 'node:crypto';
import net from 'node:net';
import tls from 'node:tls';
import type { ImapFlow, ImapFlowError, ImapFlowOptions, ImapTransport } from 'imapflow';
import type { RemoteFolder, ServerSettings } from '../../../shared/api/accounts';
import { isRefusal, Refusal } from '../../../shared/problem';
import { networkCause, noTls, unreachable, wrongPassword } from '../network-problem';
import { certificateObjection, isLoopback, refuseClearText, serverName } from '../server-trust';

// imapflow expects this global, which Node 18 lacks.
if (!('crypto' in globalThis)) Object.assign(globalThis, { crypto: webcrypto });

export type ImapClient = ImapFlow;

/** Gives a new, logged-in connection. A client that has closed cannot be used again. */
export type Connect = (options?: ImapFlowOptions) => Promise<ImapClient>;

function verifiedTransport(server: ServerSettings): ImapTransport {
  function startTls(options: tls.ConnectionOptions, onSecure: () => void): tls.TLSSocket {
    const socket = tls.connect({ ...options, rejectUnauthorized: false }, () => {
      const objection = certificateObjection(socket, server);
      if (objection) socket.destroy(objection);
      else onSecure();
    });
    return socket;
  }
  // Node 18 would try only the first address, and `localhost` or a broken IPv6 route would fail.
  const address = { host: server.host, port: server.port, autoSelectFamily: true };
  return {
    connect: ({ secure, servername }, onConnect) =>
      secure ? startTls({ ...address, servername }, onConnect) : net.connect(address, onConnect),
    upgrade: (socket, { servername }, onSecure) =>
      startTls({ host: server.host, servername, socket }, onSecure),
  };
}

/** These say that the server is busy or broken, not that the password is wrong. */
const PASSING_FAULTS = ['UNAVAILABLE', 'LIMIT', 'INUSE', 'SERVERBUG'];

function connectRefusal(error: ImapFlowError, server: ServerSettings): Refusal {
  if (isRefusal(error)) return error;
  const name = serverName(server);
  const said = error.responseText ?? error.message;
  if (PASSING_FAULTS.includes(error.serverResponseCode ?? '')) return unreachable(name, said);
  // imapflow also flags a login as failed when the connection broke under it, and then sets a code.
  if (error.authenticationFailed && (error.responseStatus ?? !error.code))
    return wrongPassword(name, server.user, server.login === 'xoauth2', said);
  if ((error.tlsFailed && !error.code) || error.code?.startsWith('ERR_SSL')) return noTls(name);
  return unreachable(name, error);
}

/** `secret` is the password, or the token for XOAUTH2. The signal closes the connection whenever it fires. */
export async function connectImap(
  server: ServerSettings,
  secret: string,
  signal?: AbortSignal,
  options: ImapFlowOptions = {},
): Promise<ImapClient> {
  refuseClearText(server);
  // Loading it takes a tenth of a second, which a command that reads only files should not pay.
  const imapflow = await import('imapflow');
  signal?.throwIfAborted();
  const client = new imapflow.ImapFlow({
    disableAutoIdle: true,
    connectionTimeout: 20_000,
    socketTimeout: 90_000,
    ...options,
    host: server.host,
    port: server.port,
    secure: server.security === 'tls',
    doSTARTTLS: server.security === 'starttls',
    transport: verifiedTransport(server),
    auth: { user: server.user, [server.login === 'xoauth2' ? 'accessToken' : 'pass']: secret },
    clientInfo: { name: 'Applique', version: APPLIQUE_VERSION, vendor: false, 'support-url': false },
    disableCompression: isLoopback(server.host),
    qresync: true,
    logger: false,
  });
  const close = (): void => client.close();
  // An error also fails the command under way, or is followed by `close`. Unheard, it would end the process.
  client.on('error', close);
  signal?.addEventListener('abort', close);
  client.once('close', () => signal?.removeEventListener('abort', close));
  try {
    await client.connect();
    return client;
  } catch (error) {
    close();
    throw connectRefusal(error as ImapFlowError, server);
  }
}

/** Says goodbye, but does not wait long for a server that has stopped answering. */
export async function disconnect(client: ImapClient): Promise<void> {
  const timer = setTimeout(() => client.close(), 1000);
  await client.logout().catch(() => undefined);
  clearTimeout(timer);
  client.close();
}

/** Words the failure of a command. An error that is not imapflow's comes back as it is. */
export function commandRefusal(error: unknown, client: ImapClient): unknown {
  if (isRefusal(error) || !(error instanceof Error)) return error;
  const { responseStatus, responseText, code } = error as ImapFlowError;
  if (responseStatus && client.usable) return serverRefused(client, responseText ?? responseStatus);
  if (client.usable && !code) return error;
  return new Refusal({
    code: 'connection-lost',
    message: `The connection to ${serverName(client)} was lost: ${networkCause(client.byeReason ?? error)}.`,
    next: 'Try again: the work goes on from where it stopped.',
  });
}

export function serverRefused(client: ImapClient, said: string): Error {
  if (!client.usable) return new Error('it closed');
  return new Refusal({
    code: 'server-refused',
    message: `${serverName(client)} refused a request: ${networkCause(said)}.`,
    next: "Try again later, or ask the server's owner.",
  });
}

export async function listFolders(client: ImapClient): Promise<RemoteFolder[]> {
  const listed = await client.list().catch((error) => {
    throw commandRefusal(error, client);
  });
  return listed
    .filter(({ flags }) => !flags.has('\\Noselect') && !flags.has('\\NonExistent'))
    .map(({ path, specialUse }) => ({ path, specialUse: specialUse ?? null }));
}

export function isGmail(client: ImapClient): boolean {
  return client.capabilities.has('X-GM-EXT-1');
}
