// Preloaded into `applique`: kills it just before its KILL_AT-th step that changes a repository.
const childProcess = process.getBuiltinModule('node:child_process');
const fs = process.getBuiltinModule('node:fs');

let remaining = Number(process.env.KILL_AT);

function intercept(owner, name, counts) {
  const original = owner[name];
  owner[name] = (...args) => {
    if (counts(...args) && --remaining === 0) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}

const inGitFolder = (file) => /\.git.(?!applique.running)/.test(String(file)) && fs.existsSync(file);

for (const name of ['renameSync', 'linkSync', 'rmSync']) intercept(fs, name, inGitFolder);
intercept(childProcess, 'spawn', (_, args) => /^(unpack-objects|read-tree|update-ref)$/.test(args[0]));
