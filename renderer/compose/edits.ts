// What is typed shows at once, and goes to the store as fast as the store takes it.
import type { Draft, DraftText } from '../../shared/api/compose';
import { createStore, useStore } from '../app/store';
import { attempt } from '../controls/toasts';
import { call, queryClient, useCall } from '../service/calls';

const typed = createStore<ReadonlyMap<string, DraftText>>(new Map());
const stored = new Map<string, DraftText>();
const saving = new Map<string, Promise<void>>();

async function saveLatest(draftId: string): Promise<void> {
  for (let text; (text = typed.get().get(draftId)) && text !== stored.get(draftId);) {
    await call('editDraft', { draftId, text });
    stored.set(draftId, text);
  }
}

/** Resolves once the store has all that was typed. After a failure it tries again. */
export function saved(draftId: string): Promise<void> {
  const work = (saving.get(draftId) ?? Promise.resolve())
    .catch(() => undefined)
    .then(() => saveLatest(draftId));
  saving.set(draftId, work);
  return work;
}

export function textOf(draft: Draft): DraftText {
  return typed.get().get(draft.id) ?? draft.text;
}

export function edit<Text extends DraftText>(draft: Draft, change: Partial<Text>): void {
  typed.set(new Map(typed.get()).set(draft.id, { ...textOf(draft), ...change }));
  attempt(saved(draft.id));
}

// Under `serve`, another tab may have changed a draft meanwhile.
window.addEventListener('focus', () => {
  const settled = [...typed.get()].filter(([id, text]) => stored.get(id) === text);
  if (settled.length === 0) return;
  void queryClient.invalidateQueries({ queryKey: ['listDrafts'] }).then(() => {
    const unchanged = new Set(settled.map(([, text]) => text));
    typed.set(new Map([...typed.get()].filter(([, text]) => !unchanged.has(text))));
  });
});

/** The drafts, with what has just been typed into them. */
export function useDrafts(): Draft[] | undefined {
  const texts = useStore(typed);
  return useCall('listDrafts', {}).data?.map((draft) => ({
    ...draft,
    text: texts.get(draft.id) ?? draft.text,
  }));
}

/** Resolves once the window's list has the new draft. */
export async function started(starting: Promise<Draft>): Promise<Draft> {
  const draft = await starting;
  await queryClient.invalidateQueries({ queryKey: ['listDrafts'] });
  return draft;
}

export async function discard(draftId: string): Promise<void> {
  await saving.get(draftId)?.catch(() => undefined);
  await call('removeDraft', { draftId });
}
