import { describe, expect, test } from 'vitest';
import { findConflicts, picked } from '../../shared/conflict/markers';
import {
  numbered,
  openDesk,
  post,
  repositoryOf,
  saveMail,
  stateOf,
  withoutBlobIds,
} from '../support/posting';

const desk = openDesk();

/** A series, and a branch that has since made `moved`. */
async function diverged(start, commits, moved, alter = (mail) => mail) {
  const repository = repositoryOf(start);
  const sent = post(repository, commits);
  const posting = { ...sent, ...saveMail(alter(sent.mail)) };
  repository.commit('Move on', moved);
  await desk.show(repository, [posting]);
  return { repository, posting, ...resolving(posting) };
}

function resolving({ id: seriesId }) {
  const subject = { seriesId, options: {} };
  // As the window does, answers go by what was last shown.
  let shown = null;
  const look = async () => (shown = await desk.getResolution(subject));
  const stop = async () => (shown ?? (await look())).stop;
  const decide = async (decision, patchId = undefined) =>
    (shown = await desk.decidePatch({ ...subject, decision, patchId: patchId ?? (await stop()).patchId }));

  /** `edit` is a side to take in every conflict, or a function of the text. */
  async function answer({ edit = null, choice = null, index = 0 }) {
    const { key, path, editable } = (await stop()).files[index];
    const { marked, markerSize } = editable ?? {};
    let text = typeof edit === 'function' ? edit(marked) : marked;
    for (const conflict of typeof edit === 'string' ? findConflicts(marked, markerSize).reverse() : [])
      text = text.slice(0, conflict.from) + picked(conflict, edit) + text.slice(conflict.to);
    await desk.saveAnswer({
      seriesId,
      answer: { key, path, choice, edit: editable && { marked, markerSize, text } },
    });
  }

  async function settleAndLand(given) {
    await answer(given);
    await decide('continue');
    return desk.landResolution(subject);
  }

  return {
    subject,
    look,
    decide,
    answer,
    settleAndLand,
    status: () => desk.getResolutionStatus({ seriesId }),
  };
}

const file = (replaced = {}) => ({ a: numbered('a', replaced) });
const simple = (alter = undefined) =>
  diverged(file(), { Change: file({ 10: 'theirs' }) }, file({ 10: 'ours' }), alter);
const treeOf = (repository) => repository.git('ls-tree', '-r', '--name-only', 'HEAD').split('\n');

test('nothing lands until every patch is settled, and then the commits are those of git am -3', async () => {
  const commits = {
    First: { b: 'new\n' },
    Second: file({ 10: 'theirs' }),
    Third: file({ 10: 'theirs', 25: 'theirs too' }),
  };
  const { repository, posting, subject, answer, decide } = await diverged(
    file(),
    commits,
    file({ 10: 'ours', 25: 'ours too' }),
  );
  const oracle = repository.copy();
  oracle.runGit(['am', '-3', posting.file]);
  for (const resolved of [{ 25: 'ours too' }, { 25: 'theirs too' }]) {
    oracle.write(file({ 10: 'ours\ntheirs', ...resolved }));
    oracle.git('add', 'a');
    oracle.runGit(['am', '--continue']);
  }
  const before = [stateOf(repository), repository.git('count-objects')];

  await answer({ edit: 'both' });
  const halfway = await decide('continue');
  expect(halfway.patches.map(({ outcome }) => outcome)).toEqual(['applies', 'resolved', 'conflicts']);
  await expect(desk.landResolution(subject)).rejects.toThrow('Patch 3');
  await answer({ edit: 'theirs' });
  const ready = await decide('continue');
  expect(ready).toMatchObject({ stop: null, obstacle: null });
  expect(ready.patches[1].result.changes).toEqual([
    { path: 'a', hunks: expect.stringContaining('\n ours\n+theirs\n a 11\n'), remark: null },
  ]);
  expect([stateOf(repository), repository.git('count-objects')]).toEqual(before);

  await desk.landResolution(subject);
  expect(repository.head()).toBe(oracle.head());
  expect(repository.git('status', '--porcelain')).toBe('');
});

test('the sides, the base and the commit that changed the lines are named', async () => {
  const { repository, subject, look } = await simple();
  const culprit = repository.head();
  repository.commit('Elsewhere in the file', file({ 10: 'ours', 28: 'far' }));
  const [conflict] = (await look()).stop.files[0].editable.conflicts;
  expect(conflict).toMatchObject({ ours: 'ours\n', base: 'a 10\n', theirs: 'theirs\n', lines: { ours: 7 } });
  const history = await desk.getLineHistory({
    seriesId: subject.seriesId,
    path: 'a',
    lines: conflict.ours,
    near: 7,
  });
  expect(history.map(({ subject: title }) => title)).toEqual(['Move on', 'Start']);
  expect(history[0].id).toBe(culprit);
});

test('a marker that is left behind is caught, with its line', async () => {
  const { answer, decide } = await simple();
  await answer({ edit: (text) => text.replace(/^[<>]{7}.*\n/gm, '') });
  await expect(decide('continue')).rejects.toThrow('Line 11 of a is still a conflict marker.');
});

test('Latin-1, CRLF and a missing last newline survive, and a character that cannot is refused', async () => {
  const text = (last) => ({ a: `caf\xe9\r\n=======\r\none\r\ntwo\r\nthree\r\n${last}` });
  const { repository, look, answer, decide, settleAndLand } = await diverged(
    text('end'),
    { Change: text('th\xe9irs') },
    text('ours'),
  );
  expect((await look()).stop.files[0].editable.form).toEqual({ encoding: 'Latin-1', lineEnds: 'CRLF' });
  await answer({ edit: () => 'one\n€' });
  await expect(decide('continue')).rejects.toThrow("Line 2 of a holds '€'");
  await settleAndLand({ edit: 'both' });
  expect(repository.read('a')).toBe(text('ours\r\nth\xe9irs').a);
});

test('an answer outlives a move of the branch, but not a change to its file, which it never overwrites', async () => {
  const { repository, subject, look, answer, decide } = await simple();
  await answer({ edit: 'both' });
  await decide('continue');
  repository.commit('Other file', { b: 'b\n' });
  expect((await look()).stop).toBeNull();
  repository.commit('Same file', file({ 10: 'ours', 25: 'later' }));
  await expect(desk.landResolution(subject)).rejects.toThrow('does not apply');
  expect((await look()).stop.files[0].editable.conflicts[0].earlier).toBe('ours\ntheirs\n');
});

test('a resolution is offered again for the next revision', async () => {
  const repository = repositoryOf(file());
  const first = post(repository, { Change: file({ 10: 'theirs' }) });
  const second = post(repository, { Change: file({ 10: 'theirs', 20: 'more' }) }, '-v2');
  repository.commit('Move on', file({ 10: 'ours' }));
  await desk.show(repository, [first, second]);
  await resolving(first).answer({ edit: () => file({ 10: 'by hand' }).a });
  expect((await resolving(second).look()).stop.files[0].editable.conflicts[0].earlier).toBe('by hand\n');
});

test('a patch can be skipped and reopened, and abort forgets everything', async () => {
  const { subject, look, decide, status } = await diverged(
    file(),
    { One: file({ 10: 'theirs' }), Two: { b: 'b\n' } },
    file({ 10: 'ours' }),
  );
  const { patches } = await decide('skip');
  expect(patches.map(({ outcome }) => outcome)).toEqual(['skipped', 'applies']);
  expect((await decide('reopen', patches[0].id)).stop.patchId).toBe(patches[0].id);
  await decide('skip');
  expect(await status()).toEqual({ kind: 'saved' });
  await desk.abortResolution({ seriesId: subject.seriesId });
  expect([await status(), (await look()).patches[0].outcome]).toEqual([{ kind: 'none' }, 'conflicts']);
});

describe.each([
  ['by a merge', undefined],
  ['without the base blobs', withoutBlobIds],
])('%s', (_, alter) => {
  test('only the lines in conflict are at stake, and the other hunks land', async () => {
    const commits = { Change: { ...file({ 10: 'theirs', 25: 'fits' }), b: 'b\n' } };
    const { repository, settleAndLand } = await diverged(
      file(),
      commits,
      file({ 1: 'a 1\nadded', 10: 'ours' }),
      alter,
    );
    await settleAndLand({ edit: 'theirs' });
    expect(repository.read('a')).toBe(file({ 1: 'a 1\nadded', 10: 'theirs', 25: 'fits' }).a);
    expect(treeOf(repository)).toEqual(['a', 'b']);
  });

  test('a file that both sides add is merged by its lines', async () => {
    const { repository, settleAndLand } = await diverged(
      file(),
      { Add: { b: 'same\ntheirs\n' } },
      { b: 'same\nours\n' },
      alter,
    );
    await settleAndLand({ edit: 'both' });
    expect(repository.read('b')).toBe('same\nours\ntheirs\n');
  });

  test('a changed file that the patch deletes needs a choice', async () => {
    const { repository, look, decide, settleAndLand } = await diverged(
      { ...file(), b: 'b\n' },
      { Delete: { a: null } },
      file({ 10: 'ours' }),
      alter,
    );
    expect((await look()).stop.files[0].evidence.change.hunks).toMatch(
      /^@@ -7,7 \+7,7 @@\n[^]*-a 10\n\+ours\n/,
    );
    await expect(decide('continue')).rejects.toThrow('a is not settled.');
    await settleAndLand({ choice: 'theirs' });
    expect(treeOf(repository)).toEqual(['b']);
  });
});

test('without the base blobs, a hunk whose context alone has changed is offered merged', async () => {
  const { repository, look, settleAndLand } = await diverged(
    file(),
    { Change: file({ 10: 'theirs' }) },
    file({ 12: 'ours' }),
    withoutBlobIds,
  );
  expect((await look()).stop.files[0].editable.conflicts).toMatchObject([
    { ours: 'a 10\n', theirs: 'theirs\n' },
  ]);
  await settleAndLand({ edit: 'theirs' });
  expect(repository.read('a')).toBe(file({ 10: 'theirs', 12: 'ours' }).a);
});

test('a file that the branch has deleted can be brought back', async () => {
  const { repository, settleAndLand } = await diverged(
    { ...file(), b: 'b\n' },
    { Change: file({ 10: 'theirs' }) },
    { a: null },
  );
  await settleAndLand({ choice: 'theirs' });
  expect(repository.read('a')).toBe(file({ 10: 'theirs' }).a);
});

test('a binary file is taken whole from one side', async () => {
  const { repository, look, settleAndLand } = await diverged(
    { a: '\0base' },
    { Change: { a: '\0theirs' } },
    { a: '\0ours' },
  );
  expect((await look()).stop.files).toMatchObject([
    { editable: null, choices: [{ side: 'ours' }, { side: 'theirs' }] },
  ]);
  await settleAndLand({ choice: 'theirs' });
  expect(repository.read('a')).toBe('\0theirs');
});

test('a file renamed two ways gets one name, and its lines are settled too', async () => {
  const renamed = (name) => ({ a: null, [name]: numbered('a', { 10: name }) });
  const { repository, settleAndLand } = await diverged(
    file(),
    { Rename: renamed('theirs') },
    renamed('ours'),
  );
  await settleAndLand({ choice: 'theirs', edit: 'both' });
  expect(treeOf(repository)).toEqual(['theirs']);
  expect(repository.read('theirs')).toBe(numbered('a', { 10: 'ours\ntheirs' }));
});

test('no resolution lets in a path that the engine refuses', async () => {
  const { look, decide } = await diverged(file(), { Add: { b: 'b\n' } }, {}, (mail) =>
    mail.replace(/([ab])\/b\b/g, '$1/.git/b'),
  );
  expect((await look()).stop).toMatchObject({ files: [], dead: { code: 'unresolvable' } });
  await expect(decide('continue')).rejects.toThrow('.git/b');
});

describe('in the checkout', () => {
  test('git am stops as usual, and what the user lands with it can be undone', async () => {
    const { repository, posting, subject, status } = await diverged(
      file(),
      { One: { b: 'b\n' }, Two: file({ 10: 'theirs' }) },
      file({ 10: 'ours' }),
    );
    const before = repository.head();
    await desk.resolveInCheckout(subject);
    expect(repository.git('status')).toContain('You are in the middle of an am session');
    expect(await status()).toMatchObject({ kind: 'in-checkout', patch: 2, total: 2, unmerged: ['a'] });

    repository.write(file({ 10: 'by hand' }));
    repository.git('add', 'a');
    repository.git('am', '--continue');
    expect(await status()).toEqual({ kind: 'none' });
    expect((await desk.row(posting)).state).toBe('applied');
    const [landing] = await desk.listLandings({});
    expect(landing.commits.map(({ subject: title }) => title)).toEqual(['One', 'Two']);
    await desk.undoLanding({ repositoryId: desk.repositoryId, landingId: landing.id });
    expect(repository.head()).toBe(before);
  });

  test.each([
    ['by a merge', undefined],
    ['without the base blobs', withoutBlobIds],
  ])(
    'what was settled in the window is committed, and what was begun is in the files: %s',
    async (_, alter) => {
      const both = (name, word) => ({ [name]: numbered(name, { 5: word, 25: word }) });
      const { repository, subject, status, answer, decide } = await diverged(
        { ...file(), ...both('b'), ...both('c'), gone: 'gone\n', mine: 'mine\n' },
        {
          One: file({ 10: 'theirs' }),
          Two: { ...both('b', 'theirs'), ...both('c', 'theirs'), gone: null, new: 'new\n' },
          Three: { last: 'last\n' },
        },
        { ...file({ 10: 'ours' }), ...both('b', 'ours'), ...both('c', 'ours'), gone: 'changed\n' },
        alter,
      );
      const before = repository.head();
      await answer({ edit: 'both' });
      await decide('continue');
      await answer({ edit: (text) => text.replace(/<{7}[^>]*>{7}.*/, 'by hand') });
      await answer({ choice: 'theirs', index: 2 });
      repository.write({ mine: 'edited\n' });
      await desk.resolveInCheckout(subject);

      expect(await status()).toMatchObject({ patch: 2, total: 3, unmerged: ['b', 'c', 'gone'] });
      expect(repository.git('show', 'HEAD:a')).toContain('\nours\ntheirs\n');
      expect(repository.read('b')).toMatch(/b 4\nby hand\nb 6\n[^<]*<{7}.*\nours\n={7}\ntheirs\n/);
      expect(repository.read('c').match(/^={7}$/gm)).toHaveLength(2);
      expect(`${repository.git('show', ':3:c')}\n`).toBe(both('c', 'theirs').c);
      expect(repository.runGit(['am', '--continue']).code).not.toBe(0);
      const aborted = repository.copy();
      aborted.git('am', '--abort');
      expect([aborted.head(), aborted.git('status', '--porcelain')]).toEqual([before, ' M mine']);

      repository.git('add', 'b', 'c', 'gone');
      repository.git('am', '--continue');
      expect(treeOf(repository)).toEqual(['a', 'b', 'c', 'last', 'mine', 'new']);
      expect(repository.read('mine')).toBe('edited\n');
    },
  );

  test('git am gets the base blob that only an earlier patch made, and stops where the window does', async () => {
    const { repository, subject, status } = await diverged(
      file(),
      { One: file({ 3: 'fits' }), Two: file({ 3: 'fits', 20: 'theirs' }) },
      file({ 20: 'ours' }),
    );
    await desk.resolveInCheckout(subject);
    expect(await status()).toMatchObject({ patch: 2, unmerged: ['a'] });
    expect(repository.read('a')).toContain('<<<<<<< HEAD\nours\n');
  });

  test('a hook that refuses a settled patch is named, and one that the series changes never runs', async () => {
    const { repository, subject, answer, decide } = await diverged(
      file(),
      { One: file({ 10: 'theirs' }), Two: { 'hooks/post-applypatch': { executable: '#!/bin/sh\n' } } },
      file({ 10: 'ours' }),
    );
    repository.git('config', 'core.hooksPath', 'hooks');
    await expect(desk.resolveInCheckout(subject)).rejects.toThrow('changes a hook');
    repository.git('config', '--unset', 'core.hooksPath');
    repository.write({ '.git/hooks/pre-applypatch': { executable: '#!/bin/sh\nexit 1\n' } });
    await answer({ edit: 'both' });
    await decide('continue');
    await expect(desk.resolveInCheckout(subject)).rejects.toThrow('could not commit patch 1. A hook');
  });

  test('staged work is named before anything changes, and an abort leaves no landing', async () => {
    const { repository, subject, status } = await simple();
    repository.write({ mine: 'mine\n' });
    repository.git('add', 'mine');
    await expect(desk.resolveInCheckout(subject)).rejects.toThrow('local changes to mine');
    repository.git('reset', '-q');
    await desk.resolveInCheckout(subject);
    repository.git('am', '--abort');
    expect([await status(), await desk.listLandings({})]).toEqual([{ kind: 'none' }, []]);
  });
});
