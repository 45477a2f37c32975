import { useMemo, useState } from 'react';
import { attempt, showToast } from '../controls/toasts';
import { placeHunks, type OpenedGaps } from '../diff/context';
import { call } from '../service/calls';
import { isFolded, type FileRef, type FileView } from './outline';

const LINES_PER_STEP = 20;

export interface FileViews {
  files: Record<string, FileView>;
  toggleFolded: (at: FileRef) => void;
  openGap: (at: FileRef, gap: number) => void;
  toggleWhole: (at: FileRef) => void;
}

export function isWhole(view: FileView | undefined): boolean {
  return view?.context?.opened[0] === Infinity;
}

/** How much of each file is shown. */
export function useFileViews(seriesId: string): FileViews {
  const [files, setFiles] = useState<Record<string, FileView>>({});
  return useMemo(() => {
    const show = ({ key }: FileRef, view: FileView): void =>
      setFiles((before) => ({ ...before, [key]: view }));

    async function widen(at: FileRef, by: (gap: number) => number): Promise<void> {
      const { key, patchId, file } = at;
      const known = files[key]?.context;
      const content = known ? null : await call('getPreimage', { seriesId, patchId, path: file.sourcePath });
      const preimage = known?.preimage ?? (content === null ? null : placeHunks(file, content));
      if (!preimage) {
        return showToast({
          tone: 'caution',
          text: `The repository does not have ${file.oldPath} as this patch expects it. Fetching the author’s base may help.`,
        });
      }
      const opened: OpenedGaps = Array.from(
        { length: file.hunks.length + 1 },
        (_, gap) => (known?.opened[gap] ?? 0) + by(gap),
      );
      show(at, { folded: false, context: { preimage, opened } });
    }

    return {
      files,
      toggleFolded: (at) => show(at, { ...files[at.key], folded: !isFolded(at, files) }),
      openGap: (at, gap) => attempt(widen(at, (other) => (other === gap ? LINES_PER_STEP : 0))),
      toggleWhole: (at) =>
        isWhole(files[at.key]) ? show(at, { folded: false }) : attempt(widen(at, () => Infinity)),
    };
  }, [files, seriesId]);
}
