import { keepPreviousData, type UseQueryResult } from '@tanstack/react-query';
import { CopyPlus, Ellipsis, FileDown, FileText, Send, Trash2 } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import type { Draft, DraftPreview } from '../../shared/api/compose';
import { problemOf } from '../../shared/problem';
import { toText } from '../../shared/utf8';
import { goTo } from '../app/place';
import { isTyping, useCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { Dialog, showDialog } from '../controls/dialog';
import { LongText } from '../controls/long-text';
import { Menu, MenuItem, MenuSeparator } from '../controls/menu';
import { Pending, ProblemNotice, Tag } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { addressOf } from '../format/words';
import { call, useCall } from '../service/calls';
import { Exact } from '../text/text';
import './compose.css';
import { Delivery } from './delivery';
import { saved, started } from './edits';
import { DiscardDialog, ExportDialog, SaveDialog } from './keep-dialogs';
import { MailText, SubjectLine } from './mail-text';
import { Recipients } from './recipients';
import { ReplyMail, ReplyOptions } from './reply-editor';
import { SendDialog } from './send-dialog';
import { SeriesMail, SeriesOptions } from './series-editor';
import { STATUSES, titleOf } from './wording';

/** These show in the mail itself, and are spelled out in the last look. */
const EVIDENT = ['cover-placeholder', 'empty-reply', 'stray-notes'];

export function usePreview(draftId: string, index: number): UseQueryResult<DraftPreview> {
  return useCall('previewDraft', { draftId, index }, { placeholderData: keepPreviousData, staleTime: 0 });
}

async function showSource(draftId: string, index: number): Promise<void> {
  await saved(draftId);
  const { shown } = await call('previewDraft', { draftId, index });
  showDialog(
    <Dialog title="The mail as it is sent" size="full">
      <LongText label="Headers and body" text={toText(shown?.raw ?? '')} />
    </Dialog>,
  );
}

async function revise(draftId: string): Promise<void> {
  await saved(draftId);
  goTo({ inDrafts: true, draftId: (await started(call('startRevision', { draftId }))).id });
}

type Action = (() => void) | false;

function useActions(
  draft: Draft,
  preview: DraftPreview | undefined,
  onSent?: () => void,
): Record<'send' | 'save' | 'exportIt' | 'newRevision' | 'discardIt', Action> {
  const editing = draft.status === 'editing';
  const resumable =
    draft.status === 'interrupted' && preview?.mails.every(({ delivery }) => delivery !== 'unknown') === true;
  const actions = {
    send: (editing || resumable) && (() => showDialog(<SendDialog draft={draft} onSent={onSent} />)),
    save: editing && (() => showDialog(<SaveDialog draft={draft} />)),
    exportIt: editing && (() => showDialog(<ExportDialog draft={draft} />)),
    newRevision: draft.text.kind === 'series' && draft.posted && (() => attempt(revise(draft.id))),
    discardIt: draft.status !== 'sending' && (() => showDialog(<DiscardDialog draft={draft} />)),
  };
  useCommand('send', actions.send);
  useCommand('save-draft', actions.save);
  useCommand('export-draft', actions.exportIt);
  useCommand('new-revision', actions.newRevision);
  useCommand('discard-draft', actions.discardIt);
  return actions;
}

function Mail({ draft, preview }: { draft: Draft; preview: DraftPreview | undefined }): ReactNode {
  const { text, status } = draft;
  if (status === 'editing')
    return text.kind === 'series' ? (
      <SeriesMail draft={draft} text={text} preview={preview} />
    ) : (
      <ReplyMail draft={draft} text={text} preview={preview} />
    );
  if (!preview?.shown) return null;
  return (
    <>
      <SubjectLine>
        <span>
          <Exact text={preview.mails[preview.shown.index]?.subject ?? ''} />
        </span>
      </SubjectLine>
      <div className="mail-sheet stack">
        <MailText parts={preview.shown} />
      </div>
    </>
  );
}

interface Props {
  draft: Draft;
  /** The mail in sight. */
  index: number;
  onSent?: () => void;
  /** A further control, at the end of the bar. */
  children?: ReactNode;
}

export function Composer({ draft, index, onSent, children }: Props): ReactNode {
  const query = usePreview(draft.id, index);
  const preview = query.data;
  const { text, status } = draft;
  const { send, save, exportIt, newRevision, discardIt } = useActions(draft, preview, onSent);
  const problems = query.error
    ? [problemOf(query.error)]
    : [...(preview?.obstacles ?? []), ...(preview?.warnings ?? [])];

  const scroller = useRef<HTMLDivElement>(null);
  const shownIndex = preview?.shown?.index;
  useEffect(() => {
    if (text.kind === 'series') scroller.current?.scrollTo({ top: 0 });
  }, [shownIndex, text.kind]);

  function onKeyDown(event: KeyboardEvent): void {
    // Out of a field, single keys are commands again.
    if (event.key === 'Escape' && isTyping(event.target)) scroller.current?.focus();
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !event.repeat && send) send();
  }

  return (
    <div className="composer" onKeyDown={onKeyDown}>
      <div className="pane-bar row composer-bar">
        <h2 className="clip">
          <Exact text={titleOf(draft)} />
        </h2>
        {text.kind === 'series' && text.version > 1 && <Tag tone="accent">v{text.version}</Tag>}
        <Tag tone={STATUSES[status].tone}>{STATUSES[status].label}</Tag>
        <span className="grow" />
        <Menu trigger={<IconButton label="More actions for this draft" icon={Ellipsis} />}>
          <MenuItem
            label="Show the mail as it is sent"
            icon={FileText}
            onAction={() => attempt(showSource(draft.id, index))}
          />
          {exportIt && <MenuItem label="Export as mbox or files…" icon={FileDown} onAction={exportIt} />}
          {newRevision && <MenuItem label="New revision" icon={CopyPlus} onAction={newRevision} />}
          <MenuSeparator />
          {discardIt && <MenuItem label="Discard…" icon={Trash2} onAction={discardIt} />}
        </Menu>
        {save && <Button command="save-draft">Save to Drafts…</Button>}
        {send && (
          <Button variant="primary" icon={Send} command="send">
            {status === 'editing' ? 'Send…' : 'Send the rest…'}
          </Button>
        )}
        {status === 'sent' && newRevision && (
          <Button variant="primary" icon={CopyPlus} command="new-revision">
            New revision
          </Button>
        )}
        {children}
      </div>
      {status === 'editing' &&
        (text.kind === 'series' ? (
          <SeriesOptions draft={draft} text={text} />
        ) : (
          <ReplyOptions draft={draft} text={text} />
        ))}
      <div className="composer-notices stack">
        {preview && <Delivery draft={draft} preview={preview} />}
        {problems
          .filter(({ code }) => !EVIDENT.includes(code))
          .map((problem, at) => (
            <ProblemNotice key={at} tone="caution" problem={problem} />
          ))}
      </div>
      <div ref={scroller} className="composer-scroll" role="group" aria-label="The mail" tabIndex={0}>
        {preview && (
          <>
            <div className="header-line">
              <span className="header-name">From</span>
              <span className="clip">{addressOf(preview.from)}</span>
            </div>
            <Recipients draft={draft} recipients={preview.recipients} />
          </>
        )}
        {query.isPending && text.kind === 'series' ? (
          <Pending query={query} doing="Writing the mail" />
        ) : (
          <Mail draft={draft} preview={preview} />
        )}
      </div>
    </div>
  );
}
