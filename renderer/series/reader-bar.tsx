import { ChevronDown, ChevronUp, Columns2, ListTree, TextSearch } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { runCommand } from '../commands/registry';
import { IconButton } from '../controls/button';
import { Diffstat, Path } from '../diff/file-parts';
import { useOpenSeries } from './open-series';
import { fileKey, type Chapter, type Item, type Jump } from './outline';

/** The picker reaches the rest. */
const MAX_RAIL_FILES = 100;

/** Says where in the series the top of the page is. */
export function ReaderBar({ here }: { here: Item | undefined }): ReactNode {
  const { patchCount, cover } = useOpenSeries().series;
  const { sideBySide } = useStore(preferences);
  const patch = here?.chapter?.patch;
  return (
    <div className="reader-bar row">
      <button
        className="reader-place row grow"
        title="Go to a patch or file"
        onClick={() => runCommand('find-file')}
      >
        <ListTree aria-hidden className="faint" />
        <strong>{patch ? `${patch.number}/${patchCount}` : cover ? 'Cover letter' : 'Overview'}</strong>
        {here?.at ? <Path path={here.at.file.path} /> : <span className="clip">{patch?.subject}</span>}
      </button>
      {patchCount > 1 && <IconButton label="Previous patch" icon={ChevronUp} command="previous-patch" />}
      {patchCount > 1 && <IconButton label="Next patch" icon={ChevronDown} command="next-patch" />}
      <IconButton label="Find in this series" icon={TextSearch} command="find" />
      <IconButton label="Side by side" icon={Columns2} command="side-by-side" aria-pressed={sideBySide} />
    </div>
  );
}

function reveal(entry: HTMLElement | null): void {
  entry?.scrollIntoView({ block: 'nearest' });
}

const RailChapter = memo(function RailChapter(props: {
  chapter: Chapter;
  isOpen: boolean;
  fileAt: string | undefined;
  jump: Jump;
}): ReactNode {
  const { chapter, isOpen, fileAt, jump } = props;
  const { patch, diff } = chapter;
  return (
    <li>
      <button
        ref={isOpen ? reveal : undefined}
        className="sidebar-item"
        aria-current={isOpen && !fileAt}
        title={patch.subject}
        onClick={() => jump(({ key }) => key === patch.id)}
      >
        <span className="patch-number">{patch.number}</span>
        <span className="clip">{patch.subject}</span>
      </button>
      {isOpen &&
        diff.files.slice(0, MAX_RAIL_FILES).map((file, index) => (
          <button
            key={index}
            className="sidebar-item rail-file"
            aria-current={fileAt === fileKey(chapter, index)}
            title={file.path}
            onClick={() => jump(({ key }) => key === fileKey(chapter, index))}
          >
            <span className="grow clip">{file.path.slice(file.path.lastIndexOf('/') + 1)}</span>
            <Diffstat {...file} />
          </button>
        ))}
    </li>
  );
});

/** Patches and files beside the page, where the pane is wide enough. */
export function OutlineRail({
  chapters,
  here,
  jump,
}: {
  chapters: Chapter[];
  here: Item | undefined;
  jump: Jump;
}): ReactNode {
  const { cover } = useOpenSeries().series;
  const { sideBySide } = useStore(preferences);
  return (
    <nav className="outline-rail" aria-label="Patches and files" data-crowded={sideBySide}>
      <button className="sidebar-item" aria-current={!here?.chapter} onClick={() => jump(() => true)}>
        <span className="patch-number">{cover && 0}</span>
        {cover ? 'Cover letter' : 'Overview'}
      </button>
      <ul>
        {chapters.map((chapter) => {
          const isOpen = chapter === here?.chapter || chapters.length === 1;
          return (
            <RailChapter
              key={chapter.patch.id}
              chapter={chapter}
              isOpen={isOpen}
              fileAt={isOpen ? here?.at?.key : undefined}
              jump={jump}
            />
          );
        })}
      </ul>
    </nav>
  );
}
