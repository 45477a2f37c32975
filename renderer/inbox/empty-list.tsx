import { FolderGit2, Inbox, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { goTo, place } from '../app/place';
import { useStore } from '../app/store';
import { Button } from '../controls/button';
import { Blank } from '../controls/notice';
import { useRepositoryOf } from '../repositories/repository-of';
import { useIsReadingMail } from '../sources/use-is-reading-mail';

const NEED_VERDICTS = ['Applies', 'Conflicts'];

/** How a series comes to be in each built-in view. */
const WAYS_IN = new Map([
  ['New', 'You are up to date. Series that arrive show here until you give them a state.'],
  ['Applies', 'Open series that apply to the target branch show here as their verdicts come in.'],
  ['Conflicts', 'Open series that conflict with the target branch show here as their verdicts come in.'],
  ['Reviewing', 'Press S on a series that you are working through, to keep it here.'],
  ['Waiting', 'Press S on a series that waits for its author or for a review, to keep it here.'],
  ['Applied', 'Series show here once you apply them, or the target branch has their patches.'],
  ['Archived', 'Press E on a series that you are done with. Its mail stays where it is.'],
]);

/** Says why the list is empty, and what to do about it. */
export function EmptyList(): ReactNode {
  const { search, viewName, listId } = useStore(place);
  const isReading = useIsReadingMail();
  const repository = useRepositoryOf(listId);
  const narrowed = viewName !== null || listId !== null;
  const widen = (label: string): ReactNode => (
    <Button onPress={() => goTo({ viewName: null, listId: null })}>{label}</Button>
  );
  if (search.trim() !== '') {
    return (
      <Blank icon={SearchX} title="No series matches" actions={narrowed && widen('Search all series')}>
        Try fewer words, or a filter such as from:name or path:lib/.
      </Blank>
    );
  }
  if (!repository && NEED_VERDICTS.includes(viewName ?? '')) {
    return (
      <Blank
        icon={FolderGit2}
        title="No repository yet"
        actions={<Button command="add-repository">Choose one…</Button>}
      >
        With a repository, each series is tried in the background. Your checkout is not touched.
      </Blank>
    );
  }
  if (narrowed) {
    return (
      <Blank icon={Inbox} title="Nothing here" actions={widen('Show all series')}>
        {WAYS_IN.get(viewName ?? '') ?? 'Series show here as mail that matches arrives.'}
      </Blank>
    );
  }
  if (isReading) {
    return (
      <Blank icon={Inbox} title="Reading your mail">
        Series appear here as they are found.
      </Blank>
    );
  }
  return (
    <Blank icon={Inbox} title="No patches yet" actions={<Button command="open-mailbox">Open mailbox</Button>}>
      None of the mail so far holds a patch. Follow another folder, or open a mailbox.
    </Blank>
  );
}
