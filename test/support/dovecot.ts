import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ImapFlow } from 'imapflow';
import { makeCertificate } from './certificate';
import { findProgram, have, run } from './programs';
import { scratchFolder } from './scratch';

const program = findProgram('dovecot');

/** For `describe.runIf(haveDovecot())`. */
export const haveDovecot = () => have('Dovecot', program);

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const asRoot = process.getuid?.() === 0;

/** Dovecot keeps no mail as root, and as anyone else it cannot change user. */
function mailOwner() {
  const user = asRoot ? 'nobody' : os.userInfo().username;
  const id = (flag) => run('id', [flag, user]).stdout.trim();
  return { user, group: id('-gn'), uid: Number(id('-u')), gid: Number(id('-g')) };
}

function configuration({ root, port, tlsPort, certificate, owner, password, settings }) {
  const unprivileged = `default_login_user = ${owner.user}
default_internal_user = ${owner.user}
default_internal_group = ${owner.group}`;
  return `base_dir = ${root}/run
state_dir = ${root}/state
log_path = ${root}/log
protocols = imap
listen = 127.0.0.1
${certificate ? `ssl = yes\nssl_cert = <${certificate.certFile}\nssl_key = <${certificate.keyFile}` : 'ssl = no'}
${asRoot ? '' : unprivileged}
disable_plaintext_auth = no
auth_mechanisms = plain login xoauth2
auth_failure_delay = 0
first_valid_uid = 1
mail_fsync = never
mail_location = maildir:${root}/mail/%u:LAYOUT=fs:INBOX=${root}/mail/%u/INBOX:UTF-8
passdb {
  driver = static
  args = password=${password} nodelay=y
}
userdb {
  driver = static
  args = uid=${owner.uid} gid=${owner.gid} home=${root}/mail/%u
}
namespace inbox {
  inbox = yes
  separator = /
  mailbox Unfinished {
    auto = subscribe
    special_use = \\Drafts
  }
  mailbox Gone {
    auto = subscribe
    special_use = \\Sent
  }
}
service imap-login {
  chroot =
  inet_listener imap {
    port = ${port}
  }
  inet_listener imaps {
    port = ${certificate ? tlsPort : 0}
  }
}
service anvil {
  chroot =
  unix_listener anvil-auth-penalty {
    mode = 0
  }
}
${settings}
`;
}

function greets(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1');
    let heard = '';
    socket.on('data', (data) => {
      heard += data;
      if (heard.includes('CAPABILITY')) socket.destroy();
    });
    socket.on('error', () => undefined);
    socket.on('close', () => resolve(heard.includes('CAPABILITY')));
  });
}

/**
 * A Dovecot of the test's own, on loopback. Any user name logs in with `password`, so give each
 * test its own user. Drafts are in `Unfinished` and sent mail in `Gone`, names that only the
 * special-use flag explains. Mail is given as byte strings.
 */
export class Dovecot {
  readonly password = 'test-only';
  readonly root = scratchFolder();
  readonly owner = mailOwner();
  port = 0;
  tlsPort = 0;
  certificate = null;
  /** Further lines of configuration, read at each start. */
  settings = '';
  #child = null;
  #serial = 0;
  #end = () => this.#signal('SIGKILL');

  /** With `tls`, `port` offers STARTTLS and `tlsPort` speaks TLS, under a self-signed certificate. */
  static async start({ tls = false, settings = '' } = {}) {
    const server = new Dovecot();
    server.settings = settings;
    server.port = await freePort();
    if (tls) {
      server.certificate = makeCertificate();
      server.tlsPort = await freePort();
    }
    fs.chmodSync(server.root, 0o755);
    server.#makeFolder(path.join(server.root, 'mail'));
    await server.launch();
    return server;
  }

  /** Starts it again after `stop`, on the same ports and mail. */
  async launch() {
    const file = path.join(this.root, 'dovecot.conf');
    fs.writeFileSync(file, configuration(this));
    const child = spawn(program, ['-F', '-c', file], { detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
    let said = '';
    child.stderr.on('data', (data) => (said += data));
    this.#child = child;
    process.once('exit', this.#end);
    while (!(await greets(this.port))) {
      if (child.exitCode !== null) throw new Error(`Dovecot did not start: ${said}${this.log()}`);
      await sleep(20);
    }
  }

  /** Ends it at once, with all its connections, as a crash would. */
  async stop() {
    const child = this.#child;
    if (!child) return;
    const ended = child.exitCode === null ? once(child, 'close') : null;
    this.#signal('SIGKILL');
    this.#child = null;
    process.off('exit', this.#end);
    await ended;
    fs.rmSync(path.join(this.root, 'run', 'master.pid'), { force: true });
  }

  async restart() {
    await this.stop();
    await this.launch();
  }

  log() {
    const file = path.join(this.root, 'log');
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  }

  url(user, folder = 'INBOX', port = this.port) {
    return `imap://${user}@127.0.0.1:${port}/${encodeURI(folder)}`;
  }

  /** The `server` of an account's settings. */
  serverSettings(user, changes = {}) {
    const login = { user, login: 'password', command: '', fingerprint: null };
    return { host: '127.0.0.1', port: this.port, security: 'none', ...login, ...changes };
  }

  folderPath(user, folder = 'INBOX') {
    return path.join(this.root, 'mail', user, folder);
  }

  /** Puts mail straight into the Maildir, which is much faster than APPEND. UIDs follow the order given. */
  load(user, mails, { folder = 'INBOX', seen = false, date = undefined } = {}) {
    const maildir = this.folderPath(user, folder);
    for (const part of ['cur', 'new', 'tmp']) this.#makeFolder(path.join(maildir, part));
    for (const mail of mails) {
      const name = `${1_700_000_000 + this.#serial++}.test`;
      const draft = path.join(maildir, 'tmp', name);
      fs.writeFileSync(draft, mail, 'latin1');
      if (asRoot) fs.chownSync(draft, this.owner.uid, this.owner.gid);
      if (date) fs.utimesSync(draft, date, date);
      fs.renameSync(draft, path.join(maildir, 'cur', `${name}:2,${seen ? 'S' : ''}`));
    }
  }

  /** Adds mail through IMAP, so that idling clients hear of it. */
  deliver(user, mails, { folder = 'INBOX' } = {}) {
    return this.asUser(user, async (client) => {
      for (const mail of mails)
        await client.append(folder, Buffer.from(mail.replace(/\r?\n/g, '\r\n'), 'latin1'));
    });
  }

  /** Runs `work` as another mail client would, with `folder` selected. */
  async asUser(user, work, folder = 'INBOX') {
    const auth = { user, pass: this.password };
    const client = new ImapFlow({
      host: '127.0.0.1',
      port: this.port,
      doSTARTTLS: false,
      auth,
      logger: false,
    });
    client.on('error', () => undefined);
    await client.connect();
    try {
      await client.mailboxOpen(folder);
      return await work(client);
    } finally {
      client.close();
    }
  }

  /** What the folder holds, in UID order. */
  contents(user, folder = 'INBOX') {
    const read = async (client) => {
      const found = client.mailbox.exists ? await client.fetchAll('1:*', { source: true, flags: true }) : [];
      return found.map(({ uid, flags, source }) => ({ uid, flags, raw: source.toString('latin1') }));
    };
    return this.asUser(user, read, folder);
  }

  /** Makes the server number the folder's mail anew, under another UIDVALIDITY. */
  renumber(user, folder = 'INBOX') {
    const maildir = this.folderPath(user, folder);
    for (const name of fs.readdirSync(maildir)) {
      if (/^dovecot(-uidlist|\.index)/.test(name)) fs.rmSync(path.join(maildir, name));
    }
    const list = path.join(maildir, 'dovecot-uidlist');
    fs.writeFileSync(list, `3 V${1000 + this.#serial++} N1\n`);
    if (asRoot) fs.chownSync(list, this.owner.uid, this.owner.gid);
  }

  #makeFolder(folder) {
    if (fs.existsSync(folder)) return;
    this.#makeFolder(path.dirname(folder));
    fs.mkdirSync(folder);
    if (asRoot) fs.chownSync(folder, this.owner.uid, this.owner.gid);
  }

  /** Dovecot leads a process group of its own, which holds its children. */
  #signal(name) {
    if (this.#child?.exitCode === null) process.kill(-this.#child.pid, name);
  }
}
