// Runs `git am` in one repository and `applique am` in its twin, and holds all that follows to be the same.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { command } from '../../electron/cli/commands/am';
import { runInProcess } from './in-process';
import { TestRepository } from './repository';

/** Twenty numbered lines, with some replaced. */
export function numbered(edits = {}) {
  return Array.from({ length: 20 }, (_, index) => `${edits[index + 1] ?? index + 1}\n`).join('');
}

/** The mails for these commits, each a message and its files. The repository is left as it was. */
export function mailsFor(repository, commits, ...options) {
  const author = repository.copy();
  return Object.entries(commits).map(([message, files]) => {
    author.commit(message, files);
    return author.formatPatch('--always', '--no-signature', '-1', ...options);
  });
}

function filesUnder(folder, found = {}, prefix = '') {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []) {
    if (name === '.git') continue;
    const file = path.join(folder, name);
    const stats = fs.lstatSync(file);
    if (stats.isDirectory())
      filesUnder(file, Object.assign(found, { [`${prefix}${name}/`]: '' }), `${prefix}${name}/`);
    else if (stats.isSymbolicLink()) found[prefix + name] = `-> ${fs.readlinkSync(file)}`;
    // An index holds the times and inodes of its files.
    else if (name.endsWith('-index')) found[prefix + name] = 'an index';
    else found[prefix + name] = (stats.mode & 0o100 ? 'executable: ' : '') + fs.readFileSync(file, 'latin1');
  }
  return found;
}

export function snapshot(repository, cwd = '.') {
  const ask = (...args) => repository.runGit(args, { cwd: path.join(repository.root, cwd) }).stdout;
  const [gitDir, top, ...head] = ask(
    'rev-parse',
    '--absolute-git-dir',
    '--show-toplevel',
    'HEAD',
    'ORIG_HEAD',
  ).split('\n');
  return {
    head,
    index: ask('ls-files', '--stage', '--full-name', top),
    files: filesUnder(top),
    logs: [filesUnder(path.join(repository.root, '.git', 'logs')), filesUnder(path.join(gitDir, 'logs'))],
    state: filesUnder(path.join(gitDir, 'rebase-apply')),
    gitFiles: fs.readdirSync(gitDir).filter((name) => name !== 'index'),
  };
}

export class Twins {
  constructor(repository) {
    this.theirs = repository.copy();
    this.ours = repository.copy();
  }

  /** Does the same to both. */
  both(action) {
    [this.theirs, this.ours].forEach((repository) => action(repository));
    return this;
  }

  write(files) {
    return this.both((repository) => repository.write(files));
  }

  git(...args) {
    return this.both((repository) => repository.git(...args));
  }

  hook(name, script) {
    return this.write({ [`.git/hooks/${name}`]: { executable: `#!/bin/sh\n${script}\n` } });
  }

  /** Requires git to exit with `code`. With `byGit`, git runs in our twin too, to carry on from us. */
  am(args, code, { byGit = false, ...options } = {}) {
    const { words, place, compare } = this.#afterGit(args, code, options);
    return compare(this.ours[byGit ? 'runGit' : 'runApplique'](['am', ...words], place));
  }

  /** The same, but quicker, where no hook, merge or question takes part. */
  async amInProcess(args, code, options = {}) {
    const { words, place, compare } = this.#afterGit(args, code, options);
    compare(await runInProcess(command, words, place));
  }

  #afterGit(args, code, { input = '', cwd = '.', env = {} }) {
    const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const placeIn = ({ root }) => ({ input, env, cwd: path.join(root, cwd) });
    const outcome = (repository, output) => {
      const all = { ...output, ...snapshot(repository, fs.existsSync(placeIn(repository).cwd) ? cwd : '.') };
      return JSON.parse(JSON.stringify(all).replaceAll(repository.root, '<root>'));
    };
    const expected = outcome(this.theirs, this.theirs.runGit(['am', ...words], placeIn(this.theirs)));
    if (code !== null) expect(expected.code, expected.stdout + expected.stderr).toBe(code);
    const compare = (output) => {
      expect(outcome(this.ours, output), words.join(' ')).toEqual(expected);
      return expected;
    };
    return { words, place: placeIn(this.ours), compare };
  }
}

/** A repository with `f`, `g` and `dir/h`, each of twenty numbered lines. */
export function startingPoint(initOptions = []) {
  return TestRepository.create(
    { f: numbered(), g: numbered({ 1: 'g' }), 'dir/h': numbered({ 1: 'h' }) },
    initOptions,
  );
}
