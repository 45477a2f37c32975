import { spawn } from 'node:child_process';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Context } from '../../service/context';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

/** Other users can read a command's arguments, so the token reaches the browser in a private file. */
export async function openInBrowser(context: Context, url: string): Promise<void> {
  const page = path.join(context.home, `open-${process.pid}.html`);
  await fs.writeFile(page, `<!doctype html><meta http-equiv="refresh" content="0;url=${url}">`, {
    mode: 0o600,
  });
  context.onClose(() => fs.rm(page, { force: true }));
  spawn(OPENERS[process.platform] ?? 'xdg-open', [page], { stdio: 'ignore', detached: true })
    // The URL has been printed, which is all that a machine without a browser needs.
    .on('error', () => undefined)
    .unref();
}
