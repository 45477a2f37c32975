import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeDelta } from '../../electron/git/delta';
import { Draft } from '../../electron/git/draft';
import { openRepository } from '../../electron/git/repository';
import { TestRepository } from '../support/repository';

const lines = (count, tag) => Array.from({ length: count }, (_, n) => `${tag} line ${n}\xff\0\n`).join('');

test.each(['sha1', 'sha256'])('git rebuilds every version of a file from our deltas (%s)', async (format) => {
  const { root } = TestRepository.create(undefined, [`--object-format=${format}`]);
  const repository = await openRepository(root);
  const draft = new Draft(repository);
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 30, 700, 9000), fc.constantFrom(0, 1, 9, 400));
  let content = lines(5000, 'first');
  const versions = new Map([[draft.add('blob', content), content]]);
  for (const [place, cut, added] of fc.sample(edit, 120)) {
    const at = place % (content.length + 1);
    content = content.slice(0, at) + lines(added, place) + content.slice(at + cut);
    versions.set(draft.add('blob', content, [...versions.keys()].at(-1)), content);
  }
  versions.set(draft.add('blob', '', [...versions.keys()][0]), '');
  await draft.store();
  for (const [id, bytes] of versions) expect((await repository.objects.read(id))?.bytes === bytes).toBe(true);
  repository.close();
});

test('the delta of a small edit is small', () => {
  const base = lines(9000, 'a');
  expect(makeDelta(base, base.replace('a line 4000', 'changed')).length).toBeLessThan(100);
});
