import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { accountHandlers } from '../../electron/service/sync/handlers';
import { readSources } from '../../electron/service/sync/read-sources';
import { numbered, patchMail, patchMails, refusal, useStore } from '../imap/mailbox';
import { runApplique } from '../support/programs';
import { TestRepository } from '../support/repository';
import { scratchFolder } from '../support/scratch';

function fileOf(name, text) {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, text, 'latin1');
  return file;
}

const mbox = (mails) =>
  mails.map((mail) => `From ada@example.org Mon Jan  5 10:00:00 2026\n${mail}\n`).join('');

test('format-patch files without a Message-ID are one series, as a folder, one by one or dropped in', async () => {
  const repository = TestRepository.create({ file: '0\n' });
  for (const month of [1, 4, 9])
    repository.commit(`Step ${month}`, { file: `${month}\n` }, `--date=2025-0${month}-01T10:00:00Z`);
  const folder = scratchFolder();
  const files = repository.git('format-patch', '-3', '-o', folder).split('\n');
  const dropIn = async (api) => {
    for (const file of files)
      await api.importFile({ name: path.basename(file), base64: fs.readFileSync(file, 'base64') });
  };
  for (const read of [
    (api) => api.importSources({ sources: [folder] }),
    (api) => api.importSources({ sources: files }),
    dropIn,
  ]) {
    const { context, inbox } = useStore({ throwawayStore: true });
    await read(accountHandlers(context));
    const { rows } = await inbox.listSeries({ listId: null, query: '', offset: 0, limit: 9 });
    expect(rows).toMatchObject([{ patchCount: 3, missing: [] }]);
  }
});

test('a mistyped source stops all before any is read, and a bad one only itself', async () => {
  const { context, subjects } = useStore();
  const good = fileOf('good.eml', patchMail('good'));
  await expect(readSources(context, [good, `${good}.gone`])).rejects.toMatchObject(refusal('source-missing'));
  expect(await subjects()).toEqual([]);
  await expect(readSources(context, [fileOf('notes', 'Buy milk\n'), good])).rejects.toMatchObject(
    refusal('not-mail'),
  );
  expect(await subjects()).toEqual(['good']);
});

test('an import tells how far it is, and can be cancelled by that name', async () => {
  const { context, mailCount } = useStore();
  const api = accountHandlers(context);
  const file = fileOf('long.mbox', mbox(patchMails(numbered(3000))));
  const stopListening = context.listen(({ state }) => {
    if (!state?.done) return;
    stopListening();
    void api.cancelSync({ id: state.id });
  });
  await expect(api.importSources({ sources: [file] })).rejects.toMatchObject(refusal('cancelled'));
  const kept = await mailCount();
  expect(kept).toBeGreaterThan(0);
  expect(kept).toBeLessThan(3000);
  expect(await api.listSyncStates({})).toMatchObject([{ id: file, phase: 'done', done: kept }]);
});

test('`applique sync -` reads standard input, and says why it set a mail aside', () => {
  const input = mbox([patchMail('one'), 'X-Nothing: here\n\n\0\0\0\n', patchMail('one'), patchMail('two')]);
  expect(runApplique(['sync', '-'], { input })).toEqual({
    code: 0,
    stdout: '2 new mails, 1 already known, 1 set aside as unreadable\n',
    stderr: expect.stringMatching(/^warning: passed over a mail in standard input\. \w/),
  });
});
