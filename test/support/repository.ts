import fs from 'node:fs';
import path from 'node:path';
import { runApplique, runGit } from './programs';
import { scratchFolder } from './scratch';

/** A throwaway repository. File names and contents are byte strings. */
export class TestRepository {
  constructor(readonly root) {}

  static create(files = undefined, initOptions = []) {
    const repository = new TestRepository(scratchFolder());
    repository.git('init', '-q', '--template=', '-b', 'main', ...initOptions);
    if (files) repository.commit('Start', files);
    return repository;
  }

  /** Runs git, which must succeed, and gives its output less the last newline. */
  git(...args) {
    const { code, stdout, stderr } = this.runGit(args);
    if (code !== 0) throw new Error(`git ${args.join(' ')} exited with ${code}: ${stderr}`);
    return stdout.replace(/\n$/, '');
  }

  runGit(args, options = {}) {
    return runGit(args, { cwd: this.root, ...options });
  }

  runApplique(args, options = {}) {
    return runApplique(args, { cwd: this.root, ...options });
  }

  path(name) {
    return Buffer.concat([Buffer.from(this.root + path.sep), Buffer.from(name, 'latin1')]);
  }

  /** Each value is the content, null to delete, `{ executable: content }` or `{ link: target }`. */
  write(files) {
    for (const [name, value] of Object.entries(files)) {
      fs.rmSync(this.path(name), { recursive: true, force: true });
      if (value === null) continue;
      fs.mkdirSync(this.path(path.dirname(name)), { recursive: true });
      if (typeof value === 'string') fs.writeFileSync(this.path(name), value, 'latin1');
      else if ('executable' in value)
        fs.writeFileSync(this.path(name), value.executable, { encoding: 'latin1', mode: 0o755 });
      else fs.symlinkSync(value.link, this.path(name));
    }
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'latin1');
  }

  commit(message, files = {}, ...options) {
    this.write(files);
    this.git('add', '-A');
    // Each process counts: no maintenance after it, and the id from its own summary.
    const settings = ['-c', 'maintenance.auto=false', '-c', 'core.abbrev=no'];
    const summary = this.git(...settings, 'commit', '--allow-empty', '-m', message, ...options);
    return /^\[.*? ([0-9a-f]{40,})\]/.exec(summary)?.[1] ?? this.head();
  }

  head() {
    return this.git('rev-parse', 'HEAD');
  }

  /** The mail that `git format-patch` makes, as one mbox. */
  formatPatch(...args) {
    return `${this.git('format-patch', '--stdout', ...args)}\n`;
  }

  /** An identical repository elsewhere, so that git and Appliqué can each have their own. */
  copy() {
    const twin = new TestRepository(scratchFolder());
    fs.cpSync(this.root, twin.root, { recursive: true, verbatimSymlinks: true });
    twin.runGit(['update-index', '-q', '--refresh']);
    return twin;
  }
}
