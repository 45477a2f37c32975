import {
  Archive,
  Check,
  ChevronDown,
  Dot,
  GitCompareArrows,
  Link2,
  Mail,
  Maximize2,
  Minimize2,
  Unlink2,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { openSeries } from '../app/place';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { ReplyMenu } from '../compose/reply-actions';
import { Button, IconButton } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { CommandItem, Menu, MenuItem, MenuSeparator } from '../controls/menu';
import { Tag } from '../controls/notice';
import { attempt, showToast } from '../controls/toasts';
import { formatMoment } from '../format/time';
import { addressOf, nameOf } from '../format/words';
import { ReviewCounts } from '../inbox/facts';
import { setState, stateNames, STATES } from '../inbox/states';
import { MailMenu } from '../replies/reply';
import { LinkRevisionDialog } from '../revisions/link-dialog';
import { RangeDiffDialog } from '../revisions/range-diff-dialog';
import { call } from '../service/calls';
import { Exact } from '../text/text';
import { useOpenSeries } from './open-series';

function Revisions(): ReactNode {
  const { series } = useOpenSeries();
  const { id, revisions, version } = series;
  const position = revisions.findIndex((revision) => revision.id === id);
  const [older, newer] = [revisions[position - 1], revisions[position + 1]];
  const linked = revisions.length > 1;
  const unlink = (): Promise<void> =>
    call('unlinkRevision', { seriesId: id }).then(() =>
      showToast({ text: 'This posting now stands alone.' }),
    );
  useCommand('older-revision', older && (() => openSeries(older.id)));
  useCommand('newer-revision', newer && (() => openSeries(newer.id)));
  useCommand('latest-revision', newer && (() => openSeries((revisions.at(-1) ?? newer).id)));
  useCommand('compare-revisions', linked && (() => showDialog(<RangeDiffDialog series={series} />)));
  useCommand('link-revision', () => showDialog(<LinkRevisionDialog series={series} />));
  useCommand('unlink-revision', linked && (() => attempt(unlink())));
  return (
    <Menu
      trigger={
        <Button variant="quiet">
          <span className="unseen">Revisions:</span>v{version}
          {linked && <span className="faint revision-count">{revisions.length} revisions</span>}
          <ChevronDown aria-hidden />
        </Button>
      }
    >
      {revisions.map((revision) => (
        <MenuItem
          key={revision.id}
          // A changed title is how one sees that a link is wrong.
          label={`v${revision.version}${revision.subject === series.subject ? '' : `, as “${revision.subject}”`}`}
          icon={revision.id === id ? Check : Dot}
          detail={formatMoment(revision.postedAt)}
          onAction={() => openSeries(revision.id)}
        />
      ))}
      <MenuSeparator />
      <CommandItem command="compare-revisions" icon={GitCompareArrows} />
      <CommandItem command="link-revision" icon={Link2} />
      <CommandItem command="unlink-revision" icon={Unlink2} />
    </Menu>
  );
}

function StateMenu(): ReactNode {
  const { id, state } = useOpenSeries().series;
  return (
    <Menu
      trigger={
        <Button variant="quiet" icon={STATES[state].icon} aria-label={`State: ${STATES[state].label}`}>
          {STATES[state].label}
          <ChevronDown aria-hidden />
        </Button>
      }
    >
      {stateNames.map((name) => (
        <MenuItem
          key={name}
          {...STATES[name]}
          detail={name === state && <Check aria-label="the state now" />}
          onAction={() => attempt(setState([id], name))}
        />
      ))}
    </Menu>
  );
}

export function SeriesHeader(): ReactNode {
  const { subject, author, postedAt, tags, reviews, cover, patches } = useOpenSeries().series;
  const { readingOnly } = useStore(preferences);
  const messageId = (cover ?? patches[0])?.messageId;
  return (
    <header className="series-header">
      <div className="row">
        <h2 className="grow" title={subject}>
          <Exact text={subject || 'No subject'} />
        </h2>
        <ReplyMenu label="Reply to the series" />
        <IconButton
          label={readingOnly ? 'Show the lists' : 'Hide the lists'}
          icon={readingOnly ? Minimize2 : Maximize2}
          command="reading-only"
        />
        {messageId !== undefined && (
          <MailMenu label="Actions for this series" messageId={messageId}>
            <CommandItem command="archive" icon={Archive} />
            <CommandItem command="mark-unread" icon={Mail} />
            <MenuSeparator />
          </MailMenu>
        )}
      </div>
      <div className="row series-byline">
        <span className="clip" title={addressOf(author)}>
          {nameOf(author)}
        </span>
        <span className="clip faint">{formatMoment(postedAt)}</span>
        {tags.map((tag, index) => (
          <Tag key={index}>{tag}</Tag>
        ))}
        <ReviewCounts spelled reviews={reviews} />
        <span className="grow" />
        <Revisions />
        <StateMenu />
      </div>
    </header>
  );
}
