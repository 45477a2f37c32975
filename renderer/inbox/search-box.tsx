import { ListFilter, Search, X } from 'lucide-react';
import { useRef, type KeyboardEvent, type ReactNode } from 'react';
import { goTo, openSeries, place } from '../app/place';
import { showLists } from '../app/preferences';
import { useStore } from '../app/store';
import { runCommand, useCommand } from '../commands/registry';
import { IconButton } from '../controls/button';
import { Menu, MenuItem } from '../controls/menu';
import { attempt } from '../controls/toasts';
import { fetchRow, type Listing } from './pages';

const FILTERS = [
  ['from:', 'By an author'],
  ['path:', 'Touching a file or folder'],
  ['subject:', 'With a word in the subject'],
  ['after:', 'Posted since a day, as 2026-01-31'],
  ['is:unread ', 'With unread mail'],
  ['is:applies ', 'That apply'],
  ['is:conflict ', 'That conflict'],
  ['is:incomplete ', 'With patches missing'],
  ['-is:superseded ', 'Latest revisions only'],
  ['has:reviewed-by ', 'Reviewed'],
  ['has:acked-by ', 'Acked'],
  ['has:tested-by ', 'Tested'],
] as const;

export function SearchBox({ listing, scope }: { listing: Listing; scope: string }): ReactNode {
  const { search } = useStore(place);
  const input = useRef<HTMLInputElement>(null);

  function type(text: string): void {
    goTo({ search: text });
    input.current?.focus();
  }

  function leave(): void {
    input.current?.blur();
    runCommand('focus-list');
  }

  /** The list on screen may still be that of a few letters ago. */
  async function openFirstMatch(): Promise<void> {
    // The list itself says what is wrong with a search.
    const row = await fetchRow(listing, 0).catch(() => undefined);
    if (!row) return;
    openSeries(row.id);
    leave();
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Escape' && search !== '') type('');
    else if (key === 'Escape') leave();
    else if (key === 'Enter' || key === 'ArrowDown') attempt(openFirstMatch());
  }

  useCommand('search', () => {
    showLists();
    input.current?.select();
  });

  return (
    <div className="search-box row" role="search">
      <Search aria-hidden className="faint" />
      <input
        ref={input}
        className="grow"
        role="searchbox"
        aria-label="Search"
        placeholder={`Search ${scope}`}
        spellCheck={false}
        maxLength={2000}
        value={search}
        onChange={({ target }) => type(target.value)}
        onKeyDown={onKeyDown}
      />
      {search !== '' && <IconButton label="Clear the search" icon={X} onPress={() => type('')} />}
      <Menu trigger={<IconButton label="Add a filter" icon={ListFilter} />}>
        {FILTERS.map(([filter, label]) => (
          <MenuItem
            key={filter}
            label={label}
            detail={<code>{filter}</code>}
            onAction={() => type(`${search.trimEnd()} ${filter}`.trimStart())}
          />
        ))}
      </Menu>
    </div>
  );
}
