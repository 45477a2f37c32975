import path from 'node:path';
import { expect } from 'vitest';
import { TestRepository } from './repository';

export const demoRepository = (home) => new TestRepository(path.join(home, 'demo', 'repo'));

/** What a newcomer does: Try the demo, Apply series, Undo. Checks the repository after each. */
export async function applyAndUndoDemo({ page, home }) {
  await page.getByRole('button', { name: 'Try the demo' }).click();
  const apply = page.getByRole('button', { name: 'Apply series' });
  await apply.waitFor();
  const repository = demoRepository(home);
  const before = repository.head();

  await apply.click();
  const undo = page.getByRole('button', { name: 'Undo' }).first();
  await undo.waitFor();
  expect(repository.git('log', '--reverse', '--format=%ae %s', `${before}..`).split('\n')).toEqual([
    'ines@example.org duration: refuse values that overflow',
    'ines@example.org duration: accept days and weeks',
    'ines@example.org tests: check which durations are refused',
  ]);
  expect(repository.git('log', '-1', '--format=%(trailers)', 'HEAD~2')).toContain(
    'Reviewed-by: Priya Raghavan <priya@example.org>',
  );
  expect(repository.git('status', '--porcelain')).toBe('');
  await page.getByText(repository.head().slice(0, 7)).first().waitFor();

  await undo.click();
  await apply.waitFor();
  expect(repository.head()).toBe(before);
  expect(repository.git('status', '--porcelain')).toBe('');
}
