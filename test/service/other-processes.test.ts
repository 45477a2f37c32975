import { expect, test } from 'vitest';
import { withContext } from '../../electron/service/context';
import { watchOtherProcesses } from '../../electron/service/inbox/changes';
import { scratchFolder } from '../support/scratch';

test("another connection's writes are told of, before the first look and after it", async () => {
  const home = scratchFolder();
  await withContext({ home }, async (context) => {
    let told = 0;
    context.listen(({ type }) => (told += Number(type === 'series-changed')));
    await withContext({ home }, async ({ store }) => {
      await store.write.dataVersion();
      watchOtherProcesses(context);
      await context.store.read.dataVersion();
      for (const count of [1, 2]) {
        await store.write.saveView({ name: `View ${count}`, query: 'is:new' });
        await expect.poll(() => told, { timeout: 20_000 }).toBe(count);
      }
    });
  });
});
