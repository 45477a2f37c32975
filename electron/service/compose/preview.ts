import type { DraftPreview } from '../../../shared/api/compose';
import { Refusal } from '../../../shared/problem';
import type { StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { atDesk, findDraft, type Composition, type Desk } from './composition';
import { composeReply } from './reply-mail';
import { composeSeries } from './series-mail';

function compose(desk: Desk, draft: StoredDraft): Promise<Composition> {
  const { text } = draft;
  return text.kind === 'series' ? composeSeries(desk, draft, text) : composeReply(desk, draft, text);
}

export function locked(): Refusal {
  return new Refusal({
    code: 'draft-locked',
    message: 'This draft has been sent, in whole or in part, or discarded.',
    next: 'Finish sending it, or start a new revision.',
  });
}

/** For a draft that is about to leave: refuses one that is not ready. */
export function whenReady<Output>(
  context: Context,
  draft: StoredDraft,
  work: (composition: Composition, desk: Desk) => Promise<Output>,
): Promise<Output> {
  return atDesk(context, draft.repositoryId, async (desk) => {
    if (draft.mailCount > 0) throw locked();
    const composition = await compose(desk, draft);
    if (composition.obstacles[0]) throw new Refusal(composition.obstacles[0]);
    return work(composition, desk);
  });
}

/** Once sending has started, it shows the mail that was fixed then. */
export async function previewDraft(context: Context, id: string, wanted: number): Promise<DraftPreview> {
  const draft = await findDraft(context, id);
  const dispatch = await context.store.read.dispatch(id);
  if (dispatch) {
    const { edition, from, recipients, mails } = dispatch;
    const index = Math.min(wanted, mails.length - 1);
    const mail = await context.store.read.outgoingMail(id, index);
    return {
      edition,
      from,
      recipients,
      refused: [...new Set(mails.flatMap(({ refused }) => refused))],
      mails: mails.map(({ subject, marks, delivery }) => ({ subject, marks, delivery })),
      shown: mail && { ...mail.parts, index, raw: mail.raw },
      obstacles: [],
      warnings: [],
    };
  }
  return atDesk(context, draft.repositoryId, async (desk) => {
    const { edition, sender, recipients, entries, obstacles, warnings, mailAt } = await compose(desk, draft);
    const index = Math.min(wanted, entries.length - 1);
    const mail = mailAt(index);
    return {
      edition,
      from: { name: sender.name, email: sender.email },
      recipients,
      refused: [],
      mails: entries.map((entry) => ({ ...entry, delivery: null })),
      shown: mail && { ...mail.parts, index, raw: mail.raw },
      obstacles,
      warnings,
    };
  });
}
