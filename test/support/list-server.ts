import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

/**
 * An SMTP server on loopback, for the length of a test. `onMail(number)` may answer 'refuse',
 * 'cut' (keep the mail, but hang up in place of saying so), or other words for its reply.
 */
export async function startListServer({ password = null, onMail = () => undefined } = {}) {
  const mails = [];
  let offered = 0;
  const server = new SMTPServer({
    authOptional: password === null,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: (given, session, done) =>
      given.password === password ? done(null, { user: given.username }) : done(new Error('Wrong password')),
    onRcptTo: ({ address }, session, done) =>
      done(address.startsWith('nobody') ? new Error('No such user') : null),
    async onData(stream, { envelope }, done) {
      const raw = Buffer.concat(await stream.toArray())
        .toString('latin1')
        .replaceAll('\r\n', '\n');
      const answer = await onMail(++offered);
      if (answer === 'refuse') return done(new Error('Too many mails'));
      mails.push({ raw, from: envelope.mailFrom.address, to: envelope.rcptTo.map(({ address }) => address) });
      if (answer === 'cut') for (const connection of server.connections) connection.close();
      else done(null, answer ?? 'Queued');
    },
  });
  server.on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  return {
    mails,
    port,
    /** Points a repository's sendemail.* settings here. */
    configure(repository) {
      repository.git('config', 'sendemail.smtpServer', '127.0.0.1');
      repository.git('config', 'sendemail.smtpServerPort', String(port));
    },
  };
}

export const headerOf = (raw, name) =>
  new RegExp(`^${name}: (.*)`, 'im').exec(raw.slice(0, raw.indexOf('\n\n')).replace(/\n[ \t]+/g, ' '))?.[1];
export const bodyOf = (raw) => raw.slice(raw.indexOf('\n\n') + 2);
