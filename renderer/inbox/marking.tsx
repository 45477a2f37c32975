// What can be done to many series at once. Without marks, it is done to the open one.
import { Archive, Copy, Mail, MailOpen, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { marks, place } from '../app/place';
import { useStore } from '../app/store';
import { useCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { ContextMenu, MenuItem, MenuSeparator } from '../controls/menu';
import { attempt, copyText } from '../controls/toasts';
import { count, formatNumber } from '../format/words';
import { markRead } from './read-marks';
import { pickState, setState, stateChanges, stateNames, STATES, takeBackState } from './states';

export function toggleMark(id: string): void {
  const changed = new Set(marks.get());
  if (!changed.delete(id)) changed.add(id);
  marks.set(changed);
}

function targets(): string[] {
  const { seriesId } = place.get();
  return marks.get().size > 0 || seriesId === null ? [...marks.get()] : [seriesId];
}

export function useMarkingCommands(): void {
  const { seriesId } = useStore(place);
  const any = useStore(marks).size > 0 || seriesId !== null;
  useCommand('set-state', any && (() => pickState(targets())));
  useCommand('archive', any && (() => attempt(setState(targets(), 'archived'))));
  useCommand('take-back', useStore(stateChanges).length > 0 && (() => attempt(takeBackState())));
  useCommand('mark-read', any && (() => markRead(targets(), true)));
  useCommand('mark-unread', any && (() => markRead(targets(), false)));
}

export function MarkedBar(): ReactNode {
  const marked = useStore(marks);
  if (marked.size === 0) return null;
  return (
    <div className="pane-bar row marked-bar" role="group" aria-label="Marked series">
      <strong className="grow clip" role="status">
        {formatNumber(marked.size)} marked
      </strong>
      <Button command="set-state">Set state…</Button>
      <IconButton label="Archive" icon={Archive} command="archive" />
      <IconButton label="Mark as read" icon={MailOpen} command="mark-read" />
      <IconButton label="Unmark all" icon={X} onPress={() => marks.set(new Set())} />
    </div>
  );
}

export function SeriesMenu({ x, y }: { x: number; y: number }): ReactNode {
  const ids = targets();
  return (
    <ContextMenu label={`Actions for ${count(ids.length, 'series', 'series')}`} x={x} y={y}>
      {stateNames.map((state) => (
        <MenuItem key={state} {...STATES[state]} onAction={() => attempt(setState(ids, state))} />
      ))}
      <MenuSeparator />
      <MenuItem label="Mark as read" icon={MailOpen} onAction={() => markRead(ids, true)} />
      <MenuItem label="Mark as unread" icon={Mail} onAction={() => markRead(ids, false)} />
      <MenuSeparator />
      <MenuItem
        label={ids.length > 1 ? 'Copy the Message-IDs' : 'Copy the Message-ID'}
        icon={Copy}
        onAction={() => copyText(ids.join('\n'), count(ids.length, 'Message-ID'))}
      />
    </ContextMenu>
  );
}
