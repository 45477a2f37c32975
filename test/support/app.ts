// Starts the real app for end-to-end tests: in Electron, or in Chromium by way of `applique serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, chromium } from 'playwright-core';
import { appliqueBin, findProgram, have, projectRoot } from './programs';
import { scratchFolder } from './scratch';

function findElectron() {
  const { ELECTRON_OVERRIDE_DIST_PATH: override } = process.env;
  if (override) return path.join(override, 'electron');
  const named = path.join(projectRoot, 'node_modules/electron/path.txt');
  return fs.existsSync(named)
    ? path.join(path.dirname(named), 'dist', fs.readFileSync(named, 'utf8'))
    : undefined;
}

export const electronBinary = findElectron();
const xvfb = findProgram('Xvfb');
const chromiumBinary = findProgram('chromium', 'chromium-browser', 'google-chrome');
export const rootFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export const haveElectron = () =>
  have("Electron's binary (npx install-electron)", electronBinary) &&
  have('Xvfb', xvfb || process.env.DISPLAY || process.platform !== 'linux');
export const haveChromium = () => have('Chromium', chromiumBinary);

async function firstLine(child, stream) {
  for await (const line of createInterface({ input: stream })) return line;
  throw new Error(`${child.spawnargs.join(' ')} ended without printing a line.`);
}

export async function endProcess(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, 'exit');
}

/** A screen of its own, so that tests do not take each other's focus. */
export async function startDisplay() {
  if (!xvfb) return { env: {}, stop: async () => {} };
  const server = spawn(xvfb, ['-displayfd', '3', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  return { env: { DISPLAY: `:${await firstLine(server, server.stdio[3])}` }, stop: () => endProcess(server) };
}

function watchErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.setDefaultTimeout(30_000);
  return errors;
}

/** Gives `page`, `home`, `call(name, input)`, the page's uncaught `errors`, `close()` and Playwright's `electron`. */
export async function launchApp({ home = scratchFolder(), args = [], env = {}, program = projectRoot } = {}) {
  const display = await startDisplay();
  const fullEnv = { ...process.env, ...display.env, APPLIQUE_HOME: home, ...env };
  const startedAt = Date.now();
  const electron = await _electron
    .launch({
      executablePath: electronBinary,
      args: [program, ...rootFlags, '--disable-gpu', ...args],
      env: fullEnv,
      // Left to the page, so that tests can set light or dark.
      colorScheme: null,
    })
    .catch(async (error) => {
      await display.stop();
      throw error;
    });
  const page = await electron.firstWindow();
  const errors = watchErrors(page);
  await page.waitForURL(({ href }) => href !== 'about:blank');
  return {
    electron,
    page,
    home,
    errors,
    env: fullEnv,
    startedAt,
    call: async (name, input = {}) =>
      valueOf(await page.evaluate((sent) => window.applique.call(...sent), [name, input])),
    async close() {
      await electron.close();
      await display.stop();
    },
  };
}

function valueOf(reply) {
  if (!reply.ok) throw Object.assign(new Error(reply.failure.message), reply.failure);
  return reply.value;
}

/** Runs `applique serve`, or another command that ends up serving. */
export async function startServe({
  home = scratchFolder(),
  args = ['serve'],
  env = {},
  bin = appliqueBin,
} = {}) {
  const child = spawn(process.execPath, [bin, ...args], {
    cwd: home,
    env: { ...process.env, APPLIQUE_HOME: home, ...env },
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const url = await firstLine(child, child.stdout).catch((error) => {
    throw new Error(`${error.message}\n${stderr}`);
  });
  const { origin, hash } = new URL(url);
  const token = hash.replace('#token=', '');
  async function call(name, input = {}) {
    const request = {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify(input),
    };
    return valueOf(await (await fetch(`${origin}/api/${name}`, request)).json());
  }
  return { url, origin, token, home, call, stderr: () => stderr, close: () => endProcess(child) };
}

/** Like `launchApp`, in Chromium. */
export async function launchInBrowser(options = {}) {
  const server = await startServe(options);
  const browser = await chromium.launch({
    executablePath: chromiumBinary,
    args: ['--disable-gpu', '--disable-quic'],
  });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const errors = watchErrors(page);
  await page.goto(server.url);
  return {
    ...server,
    stopServer: server.close,
    page,
    errors,
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
