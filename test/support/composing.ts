// The service as the composer uses it.
import { onTestFinished } from 'vitest';
import { Context } from '../../electron/service/context';
import { openService } from '../../electron/service/service';
import { TestRepository } from './repository';
import { scratchFolder } from './scratch';

export function openWindowService(home = scratchFolder()) {
  const context = new Context({ home });
  onTestFinished(() => context.close());
  const service = openService(context, { native: null, takeStartSources: () => [] });
  async function call(name, input = {}) {
    const reply = await service(name, input);
    if (!reply.ok) throw Object.assign(new Error(reply.failure.message), reply.failure);
    return reply.value;
  }
  const draft = (draftId) => {
    const read = async () => (await call('listDrafts')).find(({ id }) => id === draftId);
    const preview = (index = 0) => call('previewDraft', { draftId, index });
    const order = { draftId, accountId: null, password: null, acceptAltered: false };
    return {
      draftId,
      read,
      preview,
      edit: async (change) => call('editDraft', { draftId, text: { ...(await read()).text, ...change } }),
      send: async (more = {}) => call('sendDraft', { ...order, edition: (await preview()).edition, ...more }),
    };
  };
  return { home, context, call, draft, start: async (name, input) => draft((await call(name, input)).id) };
}

/** Checked out on `main`, with three commits on `topic`. */
export function topicRepository() {
  const repository = TestRepository.create({ 'a.txt': 'a\n', 'b.txt': 'b\n' });
  repository.git('switch', '-qc', 'topic');
  repository.commit('a: grow\n\nAcked-by: Kim Acker <kim@example.org>', { 'a.txt': 'a\nmore\n' });
  repository.commit('b: grow\n\nCc: stable@example.org # v2.1', { 'b.txt': 'b\nmore\n' });
  repository.commit('c: add', { 'c.txt': 'c\n' });
  repository.git('switch', '-q', 'main');
  repository.git('config', 'sendemail.to', 'list@example.org');
  return repository;
}

/** A draft of `topic` that is ready to send. */
export async function composeTopic(repository = topicRepository()) {
  const window = openWindowService();
  const { id: repositoryId } = await window.call('addRepository', { path: repository.root, listId: null });
  const series = await window.start('startSeries', { repositoryId, range: 'topic' });
  await series.edit({ subject: 'Grow the files', body: 'They were small.' });
  return { ...window, repository, series };
}
