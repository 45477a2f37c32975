import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startServe } from '../support/app';
import { demoRepository } from '../support/demo';
import { projectRoot, run } from '../support/programs';
import { scratchFolder } from '../support/scratch';

function npm(args, cwd) {
  // npm needs the user's own registry settings and cache.
  const { code, stdout, stderr } = run(process.execPath, [process.env.npm_execpath, ...args], {
    cwd,
    env: { HOME: os.userInfo().homedir },
  });
  expect(code, stderr).toBe(0);
  return stdout.trim().split('\n').at(-1);
}

test('installed from the tarball, without Electron, `applique` serves the demo and takes a series', async () => {
  const prefix = scratchFolder();
  const tarball = npm(['pack', '--silent', '--pack-destination', prefix], projectRoot);
  npm(['install', '--global', '--prefer-offline', '--prefix', prefix, path.join(prefix, tarball)], prefix);
  const bin = path.join(prefix, 'bin', 'applique');

  const server = await startServe({ bin, args: [], env: { DISPLAY: '', APPLIQUE_DIST: undefined } });
  onTestFinished(server.close);
  expect(await (await fetch(server.origin)).text()).toContain('Appliqué');
  await server.call('startDemo');

  const repository = demoRepository(server.home);
  const env = { APPLIQUE_HOME: server.home, APPLIQUE_DIST: undefined };
  expect(run(bin, ['take', 'duration-2@example.org'], { cwd: repository.root, env })).toMatchObject({
    code: 0,
  });
  expect(repository.git('log', '-1', '--format=%s')).toBe('tests: check which durations are refused');
}, 240_000);
