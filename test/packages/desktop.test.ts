import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { endProcess, rootFlags, startDisplay } from '../support/app';
import { applyAndUndoDemo } from '../support/demo';
import { have, projectRoot } from '../support/programs';
import { scratchFolder } from '../support/scratch';

const packaged = path.join(projectRoot, 'out', `Applique-linux-${process.arch}`);

describe.runIf(have('the packaged Linux app', fs.existsSync(packaged)))(
  'the packaged app, away from the checkout',
  () => {
    const folder = scratchFolder();
    const binary = path.join(folder, 'applique-desktop');
    beforeAll(() => fs.cpSync(packaged, folder, { recursive: true }));

    test('cannot be turned into a plain Node', async () => {
      expect(await getCurrentFuseWire(binary)).toMatchObject({
        [FuseV1Options.RunAsNode]: FuseState.DISABLE,
        [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FuseState.DISABLE,
        [FuseV1Options.EnableNodeCliInspectArguments]: FuseState.DISABLE,
        [FuseV1Options.OnlyLoadAppFromAsar]: FuseState.ENABLE,
      });
    });

    test('takes the demo through to commits', async () => {
      const home = scratchFolder();
      const display = await startDisplay();
      onTestFinished(display.stop);
      // The fuses shut out Node's inspector, so the page is driven through Chromium's.
      const app = spawn(binary, [...rootFlags, '--disable-gpu', '--remote-debugging-port=0'], {
        cwd: home,
        env: { ...process.env, ...display.env, APPLIQUE_HOME: home, APPLIQUE_DIST: undefined },
      });
      onTestFinished(() => endProcess(app));
      const endpoint = await new Promise((resolve) =>
        createInterface({ input: app.stderr }).on(
          'line',
          (line) => line.includes('ws://') && resolve(/ws:\S+/.exec(line)[0]),
        ),
      );
      const [context] = (await chromium.connectOverCDP(endpoint, { noDefaults: true })).contexts();
      await applyAndUndoDemo({ page: context.pages()[0] ?? (await context.waitForEvent('page')), home });
    });
  },
);
