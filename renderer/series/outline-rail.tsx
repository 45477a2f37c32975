import { memo, type ReactNode } from 'react';
import type { ThreadReply } from '../../shared/api/inbox';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { reveal } from '../controls/reveal';
import { Diffstat } from '../diff/file-parts';
import { Exact } from '../text/text';
import { useOpenSeries } from './open-series';
import {
  fileKey,
  isDiscussion,
  repliesKey,
  standsAlone,
  type Chapter,
  type Item,
  type Jump,
} from './outline';
import { Discussion, Outcome, WarningSign } from './patch-signs';

/** The picker reaches the rest. */
const MAX_FILES = 100;

/** The key of the one entry that stands for an item. */
function entryKey(item: Item | undefined): string {
  if (!item?.chapter) return 'summary';
  return item.at?.key ?? (isDiscussion(item) ? repliesKey(item.chapter) : item.chapter.patch.id);
}

interface Place {
  /** The key of the current entry, for a part of the rail that holds it. */
  current: string | undefined;
  jump: Jump;
}

function Entry(
  props: Place & { to: string; title?: string; minor?: boolean; children: ReactNode },
): ReactNode {
  const { to, title, minor, current, jump, children } = props;
  return (
    <button
      ref={to === current ? reveal : undefined}
      className="sidebar-item"
      data-minor={minor}
      aria-current={to === current}
      // The keys of the page do all that the rail does, so Tab need not pass a hundred entries.
      tabIndex={to === current ? 0 : -1}
      title={title}
      onClick={() => jump(({ key }) => key === to)}
    >
      {children}
    </button>
  );
}

const ChapterEntries = memo(function ChapterEntries({
  chapter,
  ...place
}: Place & { chapter: Chapter }): ReactNode {
  const { series } = useOpenSeries();
  const { patch, diff, replies } = chapter;
  const alone = standsAlone(series);
  const isOpen = place.current !== undefined || series.patchCount === 1;
  return (
    <li>
      <Entry to={patch.id} title={patch.subject} {...place}>
        {!alone && <span className="patch-number">{patch.number}</span>}
        <span className="grow clip">{alone ? 'Commit message' : patch.subject}</span>
        <WarningSign patch={patch} />
        {!isOpen && <Discussion replies={replies} />}
        {!alone && <Outcome brief patch={patch} />}
      </Entry>
      {isOpen &&
        diff.files.slice(0, MAX_FILES).map((file, index) => (
          <Entry key={index} to={fileKey(chapter, index)} title={file.path} minor={!alone} {...place}>
            <span className="grow clip">
              <Exact text={file.path.slice(file.path.lastIndexOf('/') + 1)} />
            </span>
            <Diffstat {...file} />
          </Entry>
        ))}
      {isOpen && replies.length > 0 && (
        <Entry to={repliesKey(chapter)} minor={!alone} {...place}>
          <span className="grow">Replies</span>
          <Discussion replies={replies} />
        </Entry>
      )}
    </li>
  );
});

interface Props {
  chapters: Chapter[];
  coverReplies: ThreadReply[];
  here: Item | undefined;
  jump: Jump;
}

/** Patches, files and replies beside the page, where the pane is wide enough. */
export function OutlineRail({ chapters, coverReplies, here, jump }: Props): ReactNode {
  const { series } = useOpenSeries();
  const { sideBySide } = useStore(preferences);
  const current = entryKey(here);
  return (
    <nav className="outline-rail" aria-label="Patches and files" data-crowded={sideBySide}>
      {!standsAlone(series) && (
        <Entry to="summary" current={current} jump={jump}>
          <span className="patch-number">{series.cover && 0}</span>
          <span className="grow">{series.cover ? 'Cover letter' : 'Overview'}</span>
          <Discussion replies={coverReplies} />
        </Entry>
      )}
      <ul>
        {chapters.map((chapter) => (
          <ChapterEntries
            key={chapter.patch.id}
            chapter={chapter}
            current={chapter === here?.chapter ? current : undefined}
            jump={jump}
          />
        ))}
      </ul>
    </nav>
  );
}
