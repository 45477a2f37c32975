import {
  Archive,
  AtSign,
  Bookmark,
  CircleCheck,
  CircleX,
  Clock,
  Eye,
  FolderGit2,
  FolderOpen,
  GitCommitHorizontal,
  History,
  Inbox,
  Keyboard,
  Layers,
  Link,
  Mails,
  MailWarning,
  PenLine,
  Plus,
  Rows3,
  X,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, type KeyboardEvent, type ReactNode } from 'react';
import type { Overview } from '../../shared/api/inbox';
import { DEMO_LIST_ID } from '../../shared/demo';
import { SyncStatus } from '../accounts/sync-status';
import { goTo, place, type Place } from '../app/place';
import { useStore } from '../app/store';
import { runCommand, useCommand } from '../commands/registry';
import { IconButton } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { CommandItem, Menu, MenuSeparator } from '../controls/menu';
import { Picker } from '../controls/picker';
import { attempt } from '../controls/toasts';
import { formatNumber } from '../format/words';
import { ALL_SERIES, removeView, useOverview, type CountedViews } from '../inbox/views';
import { HistoryDialog } from '../landing/history-dialog';
import { RepositoryPanel } from '../repositories/repository-panel';
import { useCall } from '../service/calls';
import './sidebar.css';

const VIEW_ICONS: Record<string, LucideIcon> = {
  New: Inbox,
  Reviewing: Eye,
  Applies: CircleCheck,
  Conflicts: CircleX,
  Waiting: Clock,
  Applied: GitCommitHorizontal,
  Archived: Archive,
};

interface Entry {
  label: string;
  icon: LucideIcon;
  count?: number;
  current?: boolean;
  go: () => void;
  remove?: { label: string; run: () => void };
}

function viewEntries({ views, total }: CountedViews, { viewName, inDrafts }: Place): Entry[] {
  const open = (name: string | null) => () => goTo({ viewName: name, search: '' });
  return [
    { label: ALL_SERIES, icon: Rows3, count: total, current: !inDrafts && viewName === null, go: open(null) },
    ...views.map((view) => ({
      label: view.name,
      icon: (view.builtIn && VIEW_ICONS[view.name]) || Bookmark,
      count: view.count,
      current: !inDrafts && view.name === viewName,
      go: open(view.name),
      remove: view.builtIn
        ? undefined
        : { label: `Remove the view ${view.name}`, run: () => attempt(removeView(view)) },
    })),
  ];
}

function listEntries({ lists }: Overview, { listId }: Place): Entry[] {
  return [
    { label: 'All lists', icon: Layers, current: listId === null, go: () => goTo({ listId: null }) },
    ...lists.map(({ id, name, seriesCount }) => ({
      label: name,
      icon: Mails,
      count: seriesCount,
      current: id === listId,
      go: () => goTo({ listId: id }),
      remove:
        id === DEMO_LIST_ID ? { label: 'Remove the demo', run: () => runCommand('remove-demo') } : undefined,
    })),
  ];
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('.sidebar-item')];
  items[items.findIndex((item) => item === event.target) + step]?.focus();
}

/** Tab stops once in each section, and the arrows do the rest. */
function Section({ title, entries }: { title: string; entries: Entry[] }): ReactNode {
  const stop = Math.max(
    0,
    entries.findIndex(({ current }) => current),
  );
  return (
    <section>
      <h2 className="caption">{title}</h2>
      <ul>
        {entries.map(({ label, icon: Icon, count, current, go, remove }, index) => (
          <li key={index}>
            <button
              className="sidebar-item"
              aria-current={current}
              title={label}
              tabIndex={index === stop ? 0 : -1}
              onClick={go}
            >
              <Icon aria-hidden />
              <span className="grow clip">{label}</span>
              {count ? <span className="sidebar-count">{formatNumber(count)}</span> : null}
            </button>
            {remove && current && <IconButton label={remove.label} icon={X} onPress={remove.run} />}
          </li>
        ))}
      </ul>
    </section>
  );
}

function pickEntry(entries: Entry[]): void {
  const choices = entries.map(({ label, icon: Icon, count, go }, index) => ({
    id: String(index),
    label,
    icon: <Icon aria-hidden className="faint" />,
    detail: count ? formatNumber(count) : null,
    choose: go,
  }));
  showDialog(<Picker title="Go to a view or list" placeholder="Go to…" choices={choices} />);
}

export function Sidebar(): ReactNode {
  const here = useStore(place);
  const overview = useOverview();
  const drafts: Entry = {
    label: 'Drafts',
    icon: PenLine,
    count: useCall('listDrafts', {}).data?.filter(({ status }) => status !== 'sent').length,
    current: here.inDrafts,
    go: () => goTo({ inDrafts: true }),
  };
  const views = overview ? [...viewEntries(overview, here), drafts] : [];
  const lists = overview ? listEntries(overview, here) : [];
  const records: Entry[] = [{ label: 'History', icon: History, go: () => runCommand('history') }];
  if (overview?.setAsideCount)
    records.push({
      label: 'Set aside',
      icon: MailWarning,
      count: overview.setAsideCount,
      go: () => runCommand('set-aside'),
    });

  // The place is remembered, and its list may have gone since.
  const listIsGone = overview !== undefined && !lists.some(({ current }) => current);
  useEffect(() => {
    if (listIsGone) goTo({ listId: null });
  }, [listIsGone]);

  useCommand('go-to', () => pickEntry([...views, ...lists]));
  useCommand('history', () => showDialog(<HistoryDialog />));
  return (
    <>
      <div className="pane-bar row sidebar-bar">
        <img src="icon.svg" alt="" width={22} height={22} />
        <strong className="grow clip">Appliqué</strong>
        <IconButton label="Keyboard shortcuts" icon={Keyboard} command="keys" />
        <Menu trigger={<IconButton label="Add mail or a repository" icon={Plus} />}>
          <CommandItem command="add-account" icon={AtSign} />
          <CommandItem command="open-mailbox" icon={FolderOpen} />
          <CommandItem command="open-link" icon={Link} />
          <MenuSeparator />
          <CommandItem command="add-repository" icon={FolderGit2} />
          <CommandItem command="compose" icon={PenLine} />
        </Menu>
      </div>
      <div className="sidebar-places" onKeyDown={moveFocus}>
        <Section title="Views" entries={views} />
        <Section title="Lists" entries={lists} />
        <Section title="Records" entries={records} />
      </div>
      <RepositoryPanel />
      <SyncStatus />
    </>
  );
}
