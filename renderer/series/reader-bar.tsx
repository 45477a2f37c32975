import {
  ChevronDown,
  ChevronUp,
  Columns2,
  ListTree,
  MessageSquare,
  MessageSquareOff,
  TextSearch,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { runCommand } from '../commands/registry';
import { Button, IconButton } from '../controls/button';
import { Path } from '../diff/file-parts';
import { count, formatNumber } from '../format/words';
import { useOpenSeries } from './open-series';
import { isDiscussion, type Item } from './outline';

function Whereabouts({ here }: { here: Item | undefined }): ReactNode {
  const { patchCount, cover } = useOpenSeries().series;
  if (!here?.chapter) return <strong>{cover ? 'Cover letter' : 'Overview'}</strong>;
  const { number, subject } = here.chapter.patch;
  const part = isDiscussion(here) ? 'Replies' : 'Commit message';
  return (
    <>
      {patchCount > 1 && (
        <strong>
          {number}/{patchCount}
        </strong>
      )}
      {here.at ? (
        <Path path={here.at.file.path} />
      ) : (
        <span className="clip">{patchCount > 1 ? subject : part}</span>
      )}
    </>
  );
}

function NextReply(): ReactNode {
  const { series, fresh } = useOpenSeries();
  if (series.replies.length === 0) return null;
  return (
    <Button variant="quiet" icon={MessageSquare} command={fresh.size > 0 ? 'next-new-reply' : 'next-reply'}>
      {fresh.size > 0 ? `${formatNumber(fresh.size)} new` : count(series.replies.length, 'reply', 'replies')}
    </Button>
  );
}

/** Says where in the series the top of the page is. */
export function ReaderBar({ here }: { here: Item | undefined }): ReactNode {
  const { patchCount, replies } = useOpenSeries().series;
  const { sideBySide, repliesInDiff } = useStore(preferences);
  return (
    <div className="reader-bar row">
      <button
        className="reader-place row grow"
        title="Go to a patch or file"
        onClick={() => runCommand('find-file')}
      >
        <ListTree aria-hidden className="faint" />
        <Whereabouts here={here} />
      </button>
      <NextReply />
      {patchCount > 1 && <IconButton label="Previous patch" icon={ChevronUp} command="previous-patch" />}
      {patchCount > 1 && <IconButton label="Next patch" icon={ChevronDown} command="next-patch" />}
      <IconButton label="Find in this series" icon={TextSearch} command="find" />
      {replies.length > 0 && (
        <IconButton
          label="Keep replies out of the diff"
          icon={MessageSquareOff}
          command="replies-in-diff"
          aria-pressed={!repliesInDiff}
        />
      )}
      <IconButton label="Side by side" icon={Columns2} command="side-by-side" aria-pressed={sideBySide} />
    </div>
  );
}
