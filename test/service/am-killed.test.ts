import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mailsFor, numbered, snapshot, startingPoint } from '../support/am-twins';
import { findProgram } from '../support/programs';
import { scratchFolder } from '../support/scratch';

const start = startingPoint();
const input = mailsFor(start, {
  One: { f: numbered({ 3: 'three' }), added: 'added\n' },
  Two: { g: null, 'dir/h': 'new\n' },
  Three: { last: 'last\n' },
}).join('');

const finished = start.copy();
finished.runGit(['am'], { input });

/** Runs `am` with a git that kills it at the first call that fits the pattern, after running `deed`. */
function killedAt(pattern, deed, repository = start.copy()) {
  const bin = scratchFolder();
  const script = `#!/bin/sh
git() { '${findProgram('git')}' "$@"; }
case "$*" in ${pattern}) ${deed}; kill -9 $PPID; exit 1;; esac
git "$@"
`;
  fs.writeFileSync(path.join(bin, 'git'), script, { mode: 0o755 });
  const { code } = repository.runApplique(['am'], {
    input,
    env: { PATH: `${bin}${path.delimiter}${process.env.PATH}` },
  });
  expect(code).toBeNull();
  return repository;
}

function expectLike(repository, model) {
  const [{ index, files, state }, expected] = [snapshot(repository), snapshot(model)];
  expect({ head: repository.head(), index, files, state }).toEqual({
    head: model.head(),
    index: expected.index,
    files: expected.files,
    state: {},
  });
}

const HALF_A_CHECKOUT = 'rm g; echo added >added; : >f';
const MOMENTS = [
  ['while planning', 'check-attr*', ':'],
  ['half way through the checkout', 'read-tree*', HALF_A_CHECKOUT],
  ['after the checkout', 'read-tree*', 'git "$@"'],
  ['after the branch has moved', '*" HEAD "*', 'git "$@"'],
];

test.each(MOMENTS)('killed %s, am --continue finishes the series', (_, pattern, deed) => {
  const repository = killedAt(pattern, deed);
  expect(repository.runApplique(['am', '--continue']).code).toBe(0);
  expectLike(repository, finished);
});

test.each(MOMENTS)('killed %s, am --abort puts everything back', (_, pattern, deed) => {
  const repository = killedAt(pattern, deed);
  expect(repository.runApplique(['am', '--abort']).code).toBe(0);
  expectLike(repository, start);
});

test('an edit made after the kill survives the recovery', () => {
  const repository = killedAt('read-tree*', HALF_A_CHECKOUT);
  repository.write({ added: 'mine\n' });
  expect(repository.runApplique(['am', '--abort']).stderr).toContain('added has been edited');
  expect(repository.read('added')).toBe('mine\n');
});

test('killed before a single patch has had any effect, am --continue applies it', () => {
  const repository = start.copy();
  repository.write({ '.git/hooks/applypatch-msg': { executable: '#!/bin/sh\n' } });
  killedAt('hook*', ':', repository);
  expect(repository.runApplique(['am', '--continue']).code).toBe(0);
  expectLike(repository, finished);
});

test('a checkout that fails half way is taken back, and the patches before the bad one land', () => {
  const repository = start.copy();
  repository.write({ '.git/info/attributes': 'last filter=broken\n' });
  repository.git('config', 'filter.broken.smudge', 'false');
  repository.git('config', 'filter.broken.required', 'true');
  expect(repository.runApplique(['am'], { input }).code).toBe(128);
  expect(repository.head()).toBe(finished.git('rev-parse', 'HEAD^'));
  expect(repository.git('status', '--porcelain')).toBe('');
});

test('a session is not resumed while the am that owns it runs', () => {
  const repository = start.copy();
  const again = `'${process.execPath}' '${process.env.APPLIQUE_DIST}/applique.cjs' am --abort`;
  repository.write({ '.git/hooks/post-applypatch': { executable: `#!/bin/sh\n${again}\nrm "$0"\n` } });
  expect(repository.runApplique(['am'], { input }).stderr).toContain('is still running');
  expectLike(repository, finished);
});
