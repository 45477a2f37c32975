import { Readable } from 'node:stream';
import { TLSSocket } from 'node:tls';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import type { ServerSettings } from '../../shared/api/accounts';
import { isAscii, type ByteString } from '../../shared/bytes';
import { isRefusal, Refusal, type Problem } from '../../shared/problem';
import { toBuffer } from '../platform/buffers';
import { networkCause, noTls, unreachable, wrongPassword } from './network-problem';
import { certificateObjection, refuseClearText, serverName } from './server-trust';
import { wireForm } from './wire-form';

export interface OutgoingMail {
  /** Bare addresses, for the envelope. */
  from: string;
  to: string[];
  /** With LF line ends. It is sent as it is. */
  raw: ByteString;
}

export type Delivery =
  /** `newMessageId` is set by servers that say they replaced ours, as Microsoft 365 does. */
  | { outcome: 'sent'; refusedRecipients: string[]; newMessageId: string | null }
  /** After `unknown`, sending again may double the mail, so ask the user. */
  | { outcome: 'not-sent' | 'unknown'; problem: Problem };

type SmtpError = Error & { code?: string; originalCode?: string; response?: string; responseCode?: number };
type Callback<Value> = (error?: Error | null, value?: Value) => void;

/** nodemailer reports a failure to the callback, or as an event, or only by ending. */
function step<Value>(connection: SMTPConnection, start: (done: Callback<Value>) => void): Promise<Value> {
  return new Promise((resolve, reject) => {
    const onEnd = (): unknown => setImmediate(() => done(new Error('it closed the connection')));
    const done: Callback<Value> = (error, value) => {
      connection.off('error', done).off('end', onEnd);
      if (error) reject(error);
      else resolve(value as Value);
    };
    connection.once('error', done).once('end', onEnd);
    start(done);
  });
}

function connectRefusal(error: SmtpError, server: ServerSettings): Refusal {
  if (isRefusal(error)) return error;
  const name = serverName(server);
  if (error.code === 'EAUTH' && (error.responseCode ?? 0) >= 500)
    return wrongPassword(name, server.user, server.login === 'xoauth2', error.response ?? '');
  if (error.code === 'ETLS' || error.originalCode?.startsWith('ERR_SSL')) return noTls(name);
  return unreachable(name, Object.assign(new Error(error.message), { code: error.originalCode }));
}

/** Under the name XOAUTH2, nodemailer wants its own token maker, and without one falls back on PLAIN. */
const TOKEN_METHOD = 'TOKEN';

const xoauth2: NonNullable<SMTPConnection['options']['customAuth']>[string] = async (session) => {
  const { user, pass } = session.auth.credentials;
  const proof = Buffer.from(`user=${user}\x01auth=Bearer ${pass}\x01\x01`).toString('base64');
  const first = await session.sendCommand(`AUTH XOAUTH2 ${proof}`);
  // A refusal comes as a challenge, which wants an empty answer.
  const reply = first.status === 334 ? await session.sendCommand('') : first;
  if (reply.status !== 235) throw new Error('The token was refused');
};

/** One logged-in connection. Send one mail at a time, and stop at the first that is not `sent`. */
export class SmtpSession {
  private constructor(
    private readonly connection: SMTPConnection,
    private readonly name: string,
  ) {}

  /** With null for the password or token, there is no login. */
  static async open(server: ServerSettings, secret: string | null): Promise<SmtpSession> {
    if (secret !== null) refuseClearText(server);
    const connection = new SMTPConnection({
      host: server.host,
      port: server.port,
      secure: server.security === 'tls',
      requireTLS: server.security === 'starttls',
      ignoreTLS: server.security === 'none',
      tls: { rejectUnauthorized: false },
      connectionTimeout: 20_000,
      customAuth: { [TOKEN_METHOD]: xoauth2 },
    });
    // Between steps, an error only means that the next step will fail.
    connection.on('error', () => undefined);
    try {
      await step(connection, (done) => connection.connect(done));
      if (server.security !== 'none') {
        const socket = connection._socket;
        const objection =
          socket instanceof TLSSocket ? certificateObjection(socket, server) : noTls(serverName(server));
        if (objection) throw objection;
      }
      const method = server.login === 'xoauth2' && TOKEN_METHOD;
      if (secret !== null)
        await step(connection, (done) => connection.login({ user: server.user, pass: secret, method }, done));
      return new SmtpSession(connection, serverName(server));
    } catch (error) {
      connection.close();
      throw connectRefusal(error as SmtpError, server);
    }
  }

  async send({ from, to, raw }: OutgoingMail): Promise<Delivery> {
    let handedOver = false;
    try {
      const bytes = toBuffer(wireForm(raw));
      const body = Readable.from([bytes]).once('end', () => (handedOver = true));
      const envelope = { from, to, size: bytes.length, use8BitMime: !isAscii(raw) };
      const { rejected, serverMessageId } = await step<{ rejected: string[]; serverMessageId?: string }>(
        this.connection,
        (done) => this.connection.send(envelope, body, done),
      );
      return {
        outcome: 'sent',
        refusedRecipients: rejected,
        newMessageId: serverMessageId?.slice(1, -1) ?? null,
      };
    } catch (error) {
      this.connection.close();
      return this.#failure(error as SmtpError, handedOver);
    }
  }

  close(): void {
    if (!this.connection.destroyed) this.connection.quit();
    this.connection.close();
  }

  /** Once the whole mail has left us, only the server's own answer to it shows that it was not sent. */
  #failure(error: SmtpError, handedOver: boolean): Delivery {
    if (isRefusal(error)) return { outcome: 'not-sent', problem: error.problem };
    const cause = networkCause(error.response ?? error);
    if (handedOver && error.code !== 'EMESSAGE') {
      const message = `${this.name} was given the mail, but did not say whether it took it: ${cause}.`;
      const next = 'See whether it has reached the list before you send it again.';
      return { outcome: 'unknown', problem: { code: 'send-unknown', message, next } };
    }
    const message = `${this.name} did not take the mail: ${cause}.`;
    return {
      outcome: 'not-sent',
      problem: { code: 'not-sent', message, next: 'Correct that, then send it again.' },
    };
  }
}
