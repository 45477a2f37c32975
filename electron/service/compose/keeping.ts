// The ways out other than sending, and what is kept of a draft that has left.
import fs from 'node:fs';
import path from 'node:path';
import type { InputOf, OutputOf } from '../../../shared/api';
import type { ByteString } from '../../../shared/bytes';
import { mboxPieces } from '../../../shared/mail/write/series';
import { Refusal } from '../../../shared/problem';
import { toText } from '../../../shared/utf8';
import { disconnect } from '../../mail/imap/connect';
import { saveSent } from '../../mail/imap/own-mail';
import { expandHome } from '../../platform/locations';
import type { FinalMail, StoredDraft } from '../../store/drafts';
import type { Context } from '../context';
import { saveAsDrafts } from '../format/drafts';
import { makeOutputDirectory, writeMailFile, writeMboxFile } from '../format/output';
import { accountLogin, findAccount } from '../sync/accounts';
import { connector, loginKey, type Login } from '../sync/passwords';
import { atDesk, type Composition, type Desk } from './composition';
import { whenReady } from './preview';

/** Holds the commits that were posted, which a rebase would leave to be pruned before the next range-diff. */
const postedRef = (draftId: string): string => `refs/applique/posted/${draftId}`;

export async function notePosted(
  context: Context,
  { repository }: Desk,
  draftId: string,
  { range, recipients }: Composition,
  [first]: FinalMail[],
): Promise<void> {
  const tip = range?.split('..').at(-1);
  if (tip) await repository?.run(['update-ref', postedRef(draftId), tip], { accept: [128] });
  await context.store.write.noteDraft(draftId, {
    posted: { range, recipients, messageId: first?.messageId ?? '' },
  });
}

export async function removeDraft(context: Context, { id, repositoryId, text }: StoredDraft): Promise<void> {
  await context.store.write.removeDraft(id);
  if (text.kind !== 'series') return;
  // A repository that has moved away must not keep its draft from going.
  await atDesk(context, repositoryId, async ({ repository }) =>
    repository?.run(['update-ref', '-d', postedRef(id)]),
  ).catch(() => undefined);
}

async function loginOf(context: Context, accountId: string): Promise<Login> {
  const account = await findAccount(context, accountId);
  return accountLogin(account, context.typedPasswords.get(loginKey(account.server)));
}

async function replaceDrafts(
  context: Context,
  accountId: string,
  key: string,
  mails: ByteString[],
): ReturnType<typeof saveAsDrafts> {
  return saveAsDrafts(context, { login: await loginOf(context, accountId), folder: null }, key, mails);
}

/** So that what has been sent from here cannot be sent again from there. */
export async function withdrawDrafts(context: Context, { id, savedTo }: StoredDraft): Promise<void> {
  const accounts = await context.store.read.accounts();
  if (!savedTo || !accounts.some((account) => account.id === savedTo.accountId)) return;
  await replaceDrafts(context, savedTo.accountId, savedTo.key, []);
  await context.store.write.noteDraft(id, { savedTo: null });
}

export function saveToDrafts(
  context: Context,
  draft: StoredDraft,
  { accountId, acceptAltered }: InputOf<'saveToDrafts'>,
): Promise<OutputOf<'saveToDrafts'>> {
  return whenReady(context, draft, async (composition, desk) => {
    const { key } = composition;
    const { mails } = await composition.finish({ acceptAltered });
    const { folder, rewraps } = await replaceDrafts(
      context,
      accountId,
      key,
      mails.map(({ raw }) => raw),
    );
    if (draft.savedTo?.accountId !== accountId) {
      // Another server that is out of reach is no reason to say that this one has failed.
      await withdrawDrafts(context, draft).catch(() => undefined);
    } else if (draft.savedTo.key !== key) await withdrawDrafts(context, draft);
    // These have taken the place of whatever another draft of the branch had saved.
    for (const { id, savedTo } of await context.store.read.drafts()) {
      if (savedTo?.accountId === accountId && savedTo.key === key)
        await context.store.write.noteDraft(id, { savedTo: null });
    }
    await context.store.write.noteDraft(draft.id, { savedTo: { accountId, key } });
    await notePosted(context, desk, draft.id, composition, mails);
    return { folder, rewraps };
  });
}

export async function copyToSent(
  context: Context,
  { id, mailCount }: StoredDraft,
  accountId: string,
): Promise<void> {
  const dispatch = await context.store.read.dispatch(id);
  const mails: ByteString[] = [];
  for (let position = 0; position < mailCount; position++) {
    const mail = await context.store.read.outgoingMail(id, position);
    if (mail && dispatch?.mails[position]?.delivery === 'sent') mails.push(mail.raw);
  }
  if (mails.length === 0) return;
  const client = await connector(context, await loginOf(context, accountId))();
  await saveSent(client, mails).finally(() => disconnect(client));
}

function mboxName({ id, text }: StoredDraft): string {
  if (text.kind === 'reply') return `reply-${id.slice(0, 8)}.mbox`;
  return `v${text.version}-${text.tip.replace(/[^\p{L}\p{N}_.-]+/gu, '-').slice(0, 60)}.mbox`;
}

export function exportDraft(
  context: Context,
  draft: StoredDraft,
  { folder: given, form, replace, acceptAltered }: InputOf<'exportDraft'>,
): Promise<string> {
  return whenReady(context, draft, async (composition, desk) => {
    const folder = path.resolve(desk.place.cwd, expandHome(given));
    const { mails } = await composition.finish({ acceptAltered, asFiles: true });
    const names = form === 'mbox' ? [mboxName(draft)] : mails.map(({ fileName }) => toText(fileName));
    const taken = names.find((name) => fs.existsSync(path.join(folder, name)));
    if (taken && !replace) {
      const message = `${folder} already has a file ${taken}.`;
      throw new Refusal({
        code: 'file-exists',
        message,
        next: 'Choose another folder, or let it be replaced.',
      });
    }
    makeOutputDirectory(folder);
    const written = form === 'mbox' ? path.join(folder, mboxName(draft)) : folder;
    if (form === 'mbox') writeMboxFile(written, mboxPieces(mails));
    else for (const mail of mails) writeMailFile(folder, mail);
    await notePosted(context, desk, draft.id, composition, mails);
    return written;
  });
}
