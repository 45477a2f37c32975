import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fail, ok, type Result } from '../../shared/result';
import { bundlePath } from '../platform/locations';
import { showProgress } from './terminal';

const DOWNLOAD_TIMEOUT = 300_000;
/** A failure sooner than this means that Electron cannot run here, not that the app crashed. */
const START_TIME = 10_000;

export function hasDisplay(): boolean {
  return (
    ['darwin', 'win32'].includes(process.platform) ||
    Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** The package fetches its binary when first loaded. A process of its own keeps the noise of a failure in. */
function downloadBinary(entry: string): string {
  showProgress('Getting Electron; the first time, it is downloaded…');
  const { stdout } = spawnSync(process.execPath, ['-p', 'require(process.argv[1])', entry], {
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT,
  });
  showProgress('');
  return stdout.trim().split('\n').at(-1) ?? '';
}

function findBinary(): Result<string, string> {
  const load = createRequire(bundlePath('applique.cjs'));
  let entry: string;
  try {
    entry = load.resolve('electron');
  } catch {
    return fail('Electron is not installed');
  }
  const fetched = ['path.txt', 'dist'].every((name) => existsSync(path.join(path.dirname(entry), name)));
  const binary =
    fetched || process.env.ELECTRON_OVERRIDE_DIST_PATH ? (load(entry) as string) : downloadBinary(entry);
  return existsSync(binary) ? ok(binary) : fail("Electron's binary could not be downloaded");
}

/** Runs the window to its end and gives its exit code, or the reason why there can be no window. */
export async function runElectron(sources: string[]): Promise<Result<number, string>> {
  if (!hasDisplay()) return fail('There is no display');
  const binary = findBinary();
  if (!binary.ok) return binary;
  // Chromium's sandbox does not work for root, and it refuses to start unless told so.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const startedAt = Date.now();
  const child = spawn(binary.value, [bundlePath('..'), ...flags, ...sources], {
    stdio: ['ignore', 'inherit', 'pipe'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  let said = '';
  child.stderr.on('data', (chunk: Buffer) => (said = (said + chunk.toString()).slice(-2000)));
  let interrupted = false;
  const passOn = (signal: NodeJS.Signals): void => void (interrupted = child.kill(signal));
  process.on('SIGINT', passOn).on('SIGTERM', passOn);
  const [code] = (await once(child, 'close').catch(() => [null])) as [number | null];
  process.off('SIGINT', passOn).off('SIGTERM', passOn);
  if (code === 0 || interrupted) return ok(0);
  process.stderr.write(said);
  return Date.now() - startedAt < START_TIME ? fail('Electron could not start') : ok(code ?? 1);
}
