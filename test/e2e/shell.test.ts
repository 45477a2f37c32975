import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { electronBinary, haveElectron, launchApp, rootFlags } from '../support/app';
import { freePort } from '../support/dovecot';
import { projectRoot } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/window';

function patchFile(subject) {
  const repository = TestRepository.create({ a: 'one\n' });
  repository.commit(subject, { a: 'two\n' });
  const file = path.join(scratchFolder(), 'one.patch');
  fs.writeFileSync(file, repository.formatPatch('-1'), 'latin1');
  return file;
}

describe.runIf(haveElectron())('the Electron shell', () => {
  let app;
  let elsewhere;
  const reached = [];
  const server = http.createServer((request, response) => {
    reached.push(request.url);
    response.end();
  });

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    elsewhere = `http://127.0.0.1:${server.address().port}/`;
    app = await launchApp({ args: [patchFile('Given at the start')] });
  });
  afterAll(async () => {
    server.close();
    await app.close();
  });

  test('opens the file that it was started with', async () => {
    await expect
      .poll(() => app.page.getByText('Given at the start').count(), { timeout: 30_000 })
      .toBeGreaterThan(0);
  });

  test('a second start hands its file to the first window, and ends', async () => {
    const file = patchFile('Given later');
    const second = spawn(electronBinary, [projectRoot, ...rootFlags, path.basename(file)], {
      cwd: path.dirname(file),
      env: app.env,
      stdio: 'ignore',
    });
    expect(await once(second, 'exit')).toEqual([0, null]);
    await app.page.getByText('Given later').first().waitFor();
  });

  test('the page is sandboxed and isolated', async () => {
    const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(await app.page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
  });

  test('the page is granted no permission that it asks for', async () => {
    expect(await app.page.evaluate(() => Notification.requestPermission())).toBe('denied');
  });

  test('an inline script does not run', async () => {
    const ran = await app.page.evaluate(() => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      return 'ran' in window;
    });
    expect(ran).toBe(false);
  });

  test('no window can load from the network, or call the service from another page', async () => {
    const outcome = await app.electron.evaluate(
      async ({ BrowserWindow }, [url, preload]) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload, sandbox: true } });
        const loaded = await other.loadURL(url).catch((error) => error.code);
        await other.loadURL('data:text/html,');
        const called = await other.webContents.executeJavaScript(
          "applique.call('getHost', {}).catch(String)",
        );
        other.destroy();
        return { loaded, called };
      },
      [elsewhere, path.join(projectRoot, 'dist', 'preload.cjs')],
    );
    expect(outcome).toEqual({
      loaded: 'ERR_BLOCKED_BY_CLIENT',
      called: expect.stringContaining('does not come from the window'),
    });
    expect(reached).toEqual([]);
  });

  test('only web and mail links are handed to the desktop', async () => {
    await app.electron.evaluate(({ shell }) => {
      globalThis.opened = [];
      shell.openExternal = async (url) => void globalThis.opened.push(url);
    });
    await app.call('openLink', { url: 'https://example.org/a' });
    await app.call('openLink', { url: 'mailto:ada@example.org' });
    for (const url of ['file:///tmp/a', 'javascript:0', 'smb://example.org/a', ' https://example.org']) {
      await expect(app.call('openLink', { url })).rejects.toMatchObject({ code: 'link-refused' });
    }
    expect(await app.electron.evaluate(() => globalThis.opened)).toEqual([
      'https://example.org/a',
      'mailto:ada@example.org',
    ]);
  });

  test('without a real keychain, none is claimed', async () => {
    expect(await app.call('listAccounts')).toMatchObject({ keychain: process.platform !== 'linux' });
  });

  test('the page can neither open a window nor leave', async () => {
    expect(await app.page.evaluate(() => window.open('applique://window/app.css') === null)).toBe(true);
    const prevented = await app.electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      void webContents.executeJavaScript("location.href = 'applique://window/app.css'");
      return new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
    });
    expect(prevented).toBe(true);
  });
});

/** The app, over a keychain that reverses what it is given and lists what it has given back. */
function appWithKeychain() {
  const file = path.join(scratchFolder(), 'app.cjs');
  fs.writeFileSync(
    file,
    `globalThis.unsealed = [];
     Object.assign(require('electron').safeStorage, {
       getSelectedStorageBackend: () => 'gnome_libsecret',
       isEncryptionAvailable: () => true,
       encryptString: (secret) => Buffer.from(secret).reverse(),
       decryptString: (sealed) => unsealed[unsealed.push(sealed.reverse().toString()) - 1],
     });
     require(${JSON.stringify(path.join(projectRoot, 'dist', 'main.cjs'))});`,
  );
  return file;
}

test.runIf(haveElectron())(
  'the window comes back where it was, with the password from the keychain',
  async () => {
    const bounds = { x: 40, y: 60, width: 1000, height: 700 };
    const login = { user: 'mara', login: 'password', command: '', fingerprint: null };
    const server = { host: '127.0.0.1', port: await freePort(), security: 'none', ...login };
    const program = appWithKeychain();
    const first = await launchApp({ program });
    await first.electron.evaluate(
      ({ BrowserWindow }, wanted) => BrowserWindow.getAllWindows()[0].setBounds(wanted),
      bounds,
    );
    const settings = { name: 'Mara', server, folders: ['INBOX'], since: null };
    await first.call('saveAccount', { accountId: null, settings, password: 'open sesame' });
    await first.close();
    expect(fs.readFileSync(path.join(first.home, 'store.sqlite'), 'latin1')).not.toContain('open sesame');

    const second = await launchApp({ home: first.home, program });
    onTestFinished(second.close);
    expect(
      await second.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds()),
    ).toEqual(bounds);
    await eventually(() => second.electron.evaluate(() => globalThis.unsealed[0])).toBe('open sesame');
  },
);
