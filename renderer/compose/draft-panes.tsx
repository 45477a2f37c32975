import { Check, CircleHelp, PenLine, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Draft } from '../../shared/api/compose';
import { place } from '../app/place';
import { update, useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { Boundary } from '../controls/boundary';
import { Button, IconButton } from '../controls/button';
import { Blank, Pending, Tag } from '../controls/notice';
import { formatAge } from '../format/time';
import { useCall } from '../service/calls';
import { Exact } from '../text/text';
import { Composer, usePreview } from './composer';
import { useDrafts } from './edits';
import { STATUSES, titleOf } from './wording';

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });
const focusOn = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();

function MailList({
  draft,
  index,
  onShow,
}: {
  draft: Draft;
  index: number;
  onShow: (index: number) => void;
}): ReactNode {
  const mails = usePreview(draft.id, index).data?.mails ?? [];
  const current = Math.min(index, mails.length - 1);
  useCommand('next-patch', () => onShow(Math.max(0, Math.min(current + 1, mails.length - 1))));
  useCommand('previous-patch', () => onShow(Math.max(current - 1, 0)));
  if (mails.length < 2) return null;
  const first = mails[0]?.marks ? 1 : 0;
  return (
    <ol className="draft-mails" aria-label="Its mails">
      {mails.map(({ subject, marks, delivery }, at) => (
        <li key={at}>
          <button
            className="row"
            ref={at === current ? reveal : undefined}
            aria-current={at === current}
            title={subject}
            onClick={() => onShow(at)}
          >
            <span className="faint draft-mail-number">{first + at}</span>
            <span className="grow clip">{marks ? <Exact text={marks.title} /> : 'Cover letter'}</span>
            {delivery === 'sent' && <Check role="img" aria-label="sent" data-tone="good" />}
            {delivery === 'unknown' && draft.status !== 'sending' && (
              <CircleHelp role="img" aria-label="may have been sent" data-tone="caution" />
            )}
          </button>
        </li>
      ))}
    </ol>
  );
}

function DraftRow({ draft, open }: { draft: Draft; open: boolean }): ReactNode {
  const { text, status } = draft;
  const repository = useCall('listRepositories', {}).data?.find(({ id }) => id === draft.repositoryId);
  const about =
    text.kind === 'series'
      ? [`v${text.version}`, titleOf(draft) !== text.tip && text.tip, repository?.name]
      : ['Reply', ...text.trailers];
  return (
    <button
      className="draft-row"
      ref={open ? reveal : undefined}
      aria-current={open}
      onClick={() => update(place, { draftId: draft.id })}
    >
      <strong className="clip">
        <Exact text={titleOf(draft)} />
      </strong>
      <span className="row faint">
        <span className="grow clip">{about.filter(Boolean).join(' · ')}</span>
        {status !== 'editing' && <Tag tone={STATUSES[status].tone}>{STATUSES[status].label}</Tag>}
        {formatAge(draft.changedAt)}
      </span>
    </button>
  );
}

/** The Drafts view: what is unsent, then what has been sent, and the composer beside them. */
export function DraftPanes(): ReactNode {
  const query = useCall('listDrafts', {});
  const drafts = useDrafts()?.toSorted(
    (one, other) => Number(one.status === 'sent') - Number(other.status === 'sent'),
  );
  const { draftId } = useStore(place);
  const open = drafts?.find(({ id }) => id === draftId) ?? drafts?.[0];
  const [shown, setShown] = useState({ draftId, index: 0 });
  const index = shown.draftId === open?.id ? shown.index : 0;
  const step = (by: number) => () => {
    const next = open && drafts?.[drafts.indexOf(open) + by];
    if (next) update(place, { draftId: next.id });
  };
  useCommand('next-series', step(1));
  useCommand('previous-series', step(-1));
  useCommand('focus-list', focusOn('.draft-row[aria-current=true]'));
  useCommand('focus-series', focusOn('.composer-scroll'));

  if (!drafts || !open) {
    return (
      <section className="pane grow" aria-label="Drafts">
        {drafts ? (
          <Blank
            icon={PenLine}
            title="No drafts"
            actions={
              <Button variant="primary" command="compose">
                Compose a series…
              </Button>
            }
          >
            Turn a branch into patch mail, or reply to a series that you are reading.
          </Blank>
        ) : (
          <Pending query={query} doing="Opening your drafts" />
        )}
      </section>
    );
  }
  return (
    <>
      <section className="pane drafts" aria-label="Drafts">
        <div className="pane-bar row">
          <h2 className="grow inbox-title">Drafts</h2>
          <IconButton label="Compose a series" icon={Plus} command="compose" />
        </div>
        <ul className="draft-list">
          {drafts.map((draft) => (
            <li key={draft.id}>
              <DraftRow draft={draft} open={draft === open} />
              {draft === open && (
                <MailList
                  draft={draft}
                  index={index}
                  onShow={(at) => setShown({ draftId: draft.id, index: at })}
                />
              )}
            </li>
          ))}
        </ul>
      </section>
      <section className="pane grow" aria-label="Composer">
        <Boundary key={open.id}>
          <Composer draft={open} index={index} />
        </Boundary>
      </section>
    </>
  );
}
