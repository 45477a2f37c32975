import os from 'node:os';
import { Refusal } from '../../shared/problem';
import { runGit } from './run';

let installed: Promise<string> | undefined;

/** All that follows `git version`, such as `2.39.5 (Apple Git-154)`. */
export async function installedVersion(): Promise<string> {
  installed ??= runGit(['version'], { cwd: os.tmpdir() }).then(
    ({ stdout }) => /\d+\.\d+.*/.exec(stdout)?.[0] ?? '0.0',
  );
  // The user may install or upgrade git while the window stays open, so a failure is not remembered.
  return installed.catch((error: unknown) => {
    installed = undefined;
    throw error;
  });
}

export async function gitIsAtLeast(major: number, minor: number): Promise<boolean> {
  const [foundMajor = 0, foundMinor = 0] = (await installedVersion())
    .split('.')
    .map((part) => parseInt(part, 10));
  return foundMajor > major || (foundMajor === major && foundMinor >= minor);
}

/** 2.38 brought merging without a work tree. */
export async function requireRecentGit(): Promise<void> {
  if (await gitIsAtLeast(2, 38)) return;
  const found = await installedVersion();
  installed = undefined;
  throw new Refusal({
    code: 'git-too-old',
    message: `Git ${found} is too old.`,
    next: 'Install git 2.38 or newer and put it first on your PATH.',
  });
}
