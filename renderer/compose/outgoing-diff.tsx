import { useVirtualizer } from '@tanstack/react-virtual';
import { memo, useMemo, useRef, useState, type ReactNode } from 'react';
import type { ByteString } from '../../shared/bytes';
import { CODE_LINE_HEIGHT } from '../controls/long-text';
import { DiffRows } from '../diff/diff-rows';
import { FileHead, Gap } from '../diff/file-parts';
import { hiddenBefore } from '../diff/context';
import { readDiff, type DiffFile } from '../diff/model';
import { rowsOf } from '../diff/rows';

const ROWS_PER_PIECE = 24;
/** Past this, files start folded, and a single file scrolls by itself so that only what is in sight exists. */
const MANY_LINES = 1500;

const lengthOf = ({ hunks }: DiffFile): number => hunks.reduce((sum, { lines }) => sum + lines.length, 0);

function piecesOf({ path, hunks }: DiffFile): ReactNode[] {
  return hunks.flatMap((hunk, index) => {
    const rows = rowsOf(hunk, false);
    const hidden = hiddenBefore(hunks, index);
    return [
      ...(hidden > 0 ? [<Gap key={index} hidden={hidden} heading={hunk.heading} />] : []),
      ...Array.from({ length: Math.ceil(rows.length / ROWS_PER_PIECE) }, (_, at) => (
        <DiffRows
          key={`${index} ${at}`}
          path={path}
          hunk={hunk}
          rows={rows.slice(at * ROWS_PER_PIECE, (at + 1) * ROWS_PER_PIECE)}
        />
      )),
    ];
  });
}

function LongFile({ path, pieces }: { path: string; pieces: ReactNode[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: pieces.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROWS_PER_PIECE * CODE_LINE_HEIGHT,
  });
  const items = virtualizer.getVirtualItems();
  return (
    <div ref={scroller} className="long-file" role="group" aria-label={path} tabIndex={0}>
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: items[0]?.start }}>
        {items.map(({ index }) => (
          <div key={index} data-index={index} ref={virtualizer.measureElement}>
            {pieces[index]}
          </div>
        ))}
      </div>
    </div>
  );
}

function File({ file, startsFolded }: { file: DiffFile; startsFolded: boolean }): ReactNode {
  const [folded, setFolded] = useState(startsFolded);
  const pieces = useMemo(() => (folded ? [] : piecesOf(file)), [file, folded]);
  return (
    <div>
      <FileHead file={file} folded={folded} whole={false} onFold={() => setFolded(!folded)} />
      {!folded && lengthOf(file) > MANY_LINES ? <LongFile path={file.path} pieces={pieces} /> : pieces}
      {pieces.length > 0 && <div className="file-foot" />}
    </div>
  );
}

/** A diff that is about to be sent. It can be read and not changed. */
export const OutgoingDiff = memo(function OutgoingDiff({ diff }: { diff: ByteString }): ReactNode {
  const { files } = useMemo(() => readDiff(diff), [diff]);
  let lines = 0;
  return files.map((file, index) => {
    const startsFolded = lines > MANY_LINES;
    lines += lengthOf(file);
    return <File key={`${index} ${file.path}`} file={file} startsFolded={startsFolded} />;
  });
});
