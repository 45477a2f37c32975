// Runs `git apply` and ours on twin folders, and gives what each printed and left behind.
import fs from 'node:fs';
import path from 'node:path';
import { applyOptions, chosenApplyOptions } from '../../electron/cli/apply-options';
import { parseArguments } from '../../electron/cli/options';
import { fileInput } from '../../electron/service/apply/inputs';
import { runApply } from '../../electron/service/apply/run';
import { Site } from '../../electron/service/apply/site';
import { runGit } from './programs';
import { TestRepository } from './repository';
import { scratchFolder } from './scratch';

/** Lines 1 to `count`, each its own number; `changes` replaces some, or with null drops them. */
export function numbered(count, changes = {}) {
  const lines = Array.from({ length: count }, (_, index) =>
    changes[index + 1] === undefined ? `${index + 1}` : changes[index + 1],
  );
  return lines
    .filter((line) => line !== null)
    .map((line) => `${line}\n`)
    .join('');
}

export function filesIn(root, folder = '') {
  const found = {};
  for (const name of fs.readdirSync(
    Buffer.concat([Buffer.from(root), Buffer.from(`/${folder}`, 'latin1')]),
    'latin1',
  )) {
    if (name === '.git') continue;
    const inner = folder + name;
    const file = Buffer.concat([Buffer.from(root), Buffer.from(`/${inner}`, 'latin1')]);
    const stats = fs.lstatSync(file);
    if (stats.isDirectory()) Object.assign(found, { [`${inner}/`]: '' }, filesIn(root, `${inner}/`));
    else if (stats.isSymbolicLink()) found[inner] = { link: fs.readlinkSync(file, 'latin1') };
    else if (stats.mode & 0o100) found[inner] = { executable: fs.readFileSync(file, 'latin1') };
    else found[inner] = fs.readFileSync(file, 'latin1');
  }
  return found;
}

function stateOf({ root }, argv) {
  const ask = (...args) => (fs.existsSync(path.join(root, '.git')) ? runGit(args, { cwd: root }).stdout : '');
  // Without these options, whether a rewritten file looks stale depends on the inode that it gets.
  const refreshes = argv.some((word) => ['--index', '-3', '-N'].includes(word)) && !argv.includes('--reject');
  return {
    files: filesIn(root),
    index: ask('ls-files', '--stage'),
    stale: refreshes ? ask('diff-files', '--name-status') : '',
  };
}

/** Our command without a process of its own, which would take most of a test's time. */
export async function applyInProcess(argv, { cwd, input = '' }) {
  const args = parseArguments(applyOptions, argv);
  const site = await Site.at(cwd);
  const inputs = (args.operands.length > 0 ? args.operands : ['-']).map((operand) =>
    operand === '-' ? { name: '<stdin>', read: async () => input } : fileInput(operand, cwd, site.prefix),
  );
  const printed = { stdout: '', stderr: '' };
  const code = await runApply(site, inputs, chosenApplyOptions(args, cwd), {
    stdout: (bytes) => (printed.stdout += bytes),
    stderr: (bytes) => (printed.stderr += bytes),
  });
  site.repository?.close();
  return { code, ...printed };
}

/** Cheaper than `copy`: the twin borrows the objects, and a plain folder needs no git at all. */
function twinOf({ root }) {
  const twin = new TestRepository(scratchFolder());
  const objects = path.join(root, '.git', 'objects');
  const leftOut = [objects, path.join(root, '.git', 'logs')];
  fs.cpSync(root, twin.root, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (file) => !leftOut.includes(file),
  });
  if (!fs.existsSync(objects)) return twin;
  twin.write({ '.git/objects/info/alternates': `${objects}\n` });
  twin.runGit(['update-index', '-q', '--refresh']);
  return twin;
}

/** Both tools on a copy each of the repository. `prepare` runs on each copy first. */
export async function applyBoth(repository, argv, input, { folder = '', prepare = undefined } = {}) {
  const [forGit, forUs] = [twinOf(repository), twinOf(repository)];
  for (const twin of [forGit, forUs]) prepare?.(twin);
  const git = runGit(['apply', ...argv], { cwd: path.join(forGit.root, folder), input });
  const ours = await applyInProcess(argv, { cwd: path.join(forUs.root, folder), input });
  return {
    git: { ...git, ...stateOf(forGit, argv) },
    ours: { ...ours, ...stateOf(forUs, argv) },
    forGit,
    forUs,
  };
}

/** A folder that is in no repository. */
export function plainFolder(files) {
  const folder = new TestRepository(scratchFolder());
  folder.write(files);
  return folder;
}

/** Git's diff for a change to the files at HEAD. Its blobs stay in the repository, and nothing else. */
export function diffFor(repository, files, ...options) {
  repository.write(files);
  repository.git('add', '-A');
  const { stdout } = repository.runGit(['diff', '--cached', '--binary', ...options]);
  repository.git('reset', '-q', '--hard');
  return stdout;
}

export function creation(name, lines = ['new'], mode = '100644') {
  const body =
    lines.map((line) => `+${line}\n`).join('') + (mode === '120000' ? '\\ No newline at end of file\n' : '');
  return `diff --git a/${name} b/${name}\nnew file mode ${mode}\n--- /dev/null\n+++ b/${name}\n@@ -0,0 +1,${lines.length} @@\n${body}`;
}

/** A git diff of one file with these hunks. */
export function edit(name, hunks) {
  return `diff --git a/${name} b/${name}\n--- a/${name}\n+++ b/${name}\n${hunks}`;
}

export function move(from, to, verb = 'rename') {
  return `diff --git a/${from} b/${to}\nsimilarity index 100%\n${verb} from ${from}\n${verb} to ${to}\n`;
}

/** A tree for the plan. Values are as for `TestRepository.write`. */
export function viewOfFiles(files) {
  const filesUnder = (directory) => Object.keys(files).filter((name) => name.startsWith(`${directory}/`));
  return {
    filesUnder,
    read: (name) => (typeof files[name] === 'string' ? files[name] : files[name].link),
    mode(name) {
      if (!Object.hasOwn(files, name)) return filesUnder(name).length > 0 ? 0o40000 : null;
      return typeof files[name] === 'string' ? 0o100644 : 0o120000;
    },
  };
}
