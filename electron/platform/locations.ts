import os from 'node:os';
import path from 'node:path';

/** The folder that holds all of the user's data. */
export function dataHome(): string {
  const { APPLIQUE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (APPLIQUE_HOME) return path.resolve(APPLIQUE_HOME);
  if (process.platform === 'win32' && APPDATA) return path.join(APPDATA, 'Applique');
  if (process.platform === 'darwin')
    return path.join(os.homedir(), 'Library', 'Application Support', 'Applique');
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'), 'applique');
}

export function storeFile(home: string): string {
  return path.join(home, 'store.sqlite');
}

/** A file of the built program. Tests that import the source name the build in APPLIQUE_DIST. */
export function bundlePath(...names: string[]): string {
  return path.join(process.env.APPLIQUE_DIST ?? __dirname, ...names);
}

/** A path as a user types it, where no shell has been at it. */
export function expandHome(typed: string): string {
  return typed.replace(/^~(?=$|[/\\])/, () => os.homedir());
}
