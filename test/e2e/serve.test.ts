import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startServe } from '../support/app';
import { runApplique } from '../support/programs';
import { scratchFolder } from '../support/scratch';

let server;
beforeAll(async () => (server = await startServe()));
afterAll(() => server.close());

function request({ path = '/api/getHost', method = 'POST', headers = {}, body = '{}' } = {}) {
  const all = Object.entries({ authorization: `Bearer ${server.token}`, ...headers }).filter(
    ([, value]) => value,
  );
  return new Promise((resolve, reject) => {
    http
      .request(
        server.origin,
        { path, method, headers: Object.fromEntries(all), agent: false },
        (response) => {
          resolve({ status: response.statusCode, headers: response.headers });
          response.destroy();
        },
      )
      .on('error', reject)
      .end(method === 'POST' ? body : undefined);
  });
}

const statusOf = async (options) => (await request(options)).status;

test('a call with the token, from our own page, is answered', async () => {
  expect(await statusOf({ headers: { origin: server.origin } })).toBe(200);
  expect(await server.call('getHost')).toMatchObject({ native: false });
});

test('calls and events need the token', async () => {
  const wrong = `Bearer ${'x'.repeat(server.token.length)}`;
  for (const authorization of ['', 'Bearer ', wrong]) {
    expect(await statusOf({ headers: { authorization } })).toBe(401);
    expect(await statusOf({ path: '/events', method: 'GET', headers: { authorization } })).toBe(401);
  }
});

test('a request for another host name, or from another origin, is refused', async () => {
  expect(await statusOf({ headers: { host: 'localhost.example.org' } })).toBe(403);
  expect(await statusOf({ path: '/', method: 'GET', headers: { host: 'example.org' } })).toBe(403);
  expect(await statusOf({ headers: { origin: 'https://example.org' } })).toBe(403);
  expect(await statusOf({ headers: { origin: 'null' } })).toBe(403);
});

test('a tunnel from another local port works', async () => {
  expect(await statusOf({ headers: { host: 'localhost:8080', origin: 'http://localhost:8080' } })).toBe(200);
});

test.runIf(process.platform === 'linux')('it listens on loopback alone', () => {
  const port = Number(new URL(server.origin).port).toString(16).toUpperCase().padStart(4, '0');
  const listening = fs
    .readFileSync('/proc/net/tcp', 'utf8')
    .matchAll(new RegExp(`(\\w{8}):${port} \\w{8}:0000 0A`, 'g'));
  expect(Array.from(listening, (match) => match[1])).toEqual(['0100007F']);
});

test('only the files of the interface are served, under a policy that denies by default', async () => {
  const page = await request({ path: '/', method: 'GET' });
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  for (const path of ['/../../eslint.config.js', '/..%2f..%2feslint.config.js', '/missing.js']) {
    expect(await statusOf({ path, method: 'GET' })).toBe(404);
  }
});

test('a call is checked against the contract', async () => {
  await expect(server.call('constructor')).rejects.toMatchObject({ code: 'bad-call' });
  await expect(server.call('getSeries', { seriesId: 7 })).rejects.toMatchObject({ code: 'bad-call' });
  await expect(
    server.call('applySeries', { seriesId: 'a', options: { base: '--output=x' } }),
  ).rejects.toMatchObject({ code: 'bad-call' });
  expect(await statusOf({ body: '{' })).toBe(400);
  expect(await statusOf({ headers: { 'content-length': String(2 ** 30) } })).toBe(413);
});

test('the log names a failed call, but none of its input', async () => {
  const settings = {
    host: '127.0.0.1',
    port: 0,
    security: 'none',
    user: 'mara',
    login: 'password',
    command: '',
  };
  await expect(
    server.call('probeAccount', { accountId: null, server: settings, password: 'hush-hush' }),
  ).rejects.toThrow();
  const log = fs.readFileSync(path.join(server.home, 'applique.log'), 'utf8');
  expect(log).toContain('probeAccount failed: bad-call');
  expect(log).not.toMatch(/hush-hush|mara/);
  expect(log).not.toContain(server.token);
});

test('a port that is taken is named, with the way out', () => {
  const { port } = new URL(server.origin);
  const { code, stderr } = runApplique(['serve', '--port', port]);
  expect(code).toBe(1);
  expect(stderr).toContain(`Port ${port} is in use.`);
  expect(stderr).toContain('--port');
});

test.runIf(process.platform === 'linux')('without a display, `applique` says so and serves', async () => {
  const fallback = await startServe({ args: [], env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });
  onTestFinished(fallback.close);
  expect(await fallback.call('getHost')).toMatchObject({ native: false });
  expect(fallback.stderr()).toContain('There is no display');
});

test.runIf(process.platform === 'linux')(
  "without Electron's binary, it says so and starts the browser",
  async () => {
    const folder = scratchFolder();
    const copied = path.join(folder, 'opened.html');
    fs.writeFileSync(path.join(folder, 'xdg-open'), `#!/bin/sh\ncp "$1" '${copied}'\n`, { mode: 0o755 });
    const env = { DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: folder, PATH: `${folder}:${process.env.PATH}` };
    const fallback = await startServe({ args: [], env });
    onTestFinished(fallback.close);
    await expect.poll(() => fs.readFileSync(copied, 'utf8'), { timeout: 20_000 }).toContain(fallback.url);
    expect(fallback.stderr()).toContain("Electron's binary could not be downloaded");
  },
);
