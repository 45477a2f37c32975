import { ChevronDown, ChevronRight, Copy, FoldVertical, UnfoldVertical } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/button';
import { Tag } from '../controls/notice';
import { copyText } from '../controls/toasts';
import { count, formatNumber } from '../format/words';
import { Exact } from '../text/text';
import './diff.css';
import type { DiffFile } from './model';

const KINDS = { create: 'new', delete: 'deleted', rename: 'renamed', copy: 'copied', modify: null };

export function Diffstat({ added, deleted }: { added: number; deleted: number }): ReactNode {
  return (
    <span
      className="diffstat"
      role="img"
      aria-label={`${count(added, 'line')} added, ${formatNumber(deleted)} deleted`}
    >
      <span data-tone="good">{added > 0 && `+${formatNumber(added)}`}</span>
      <span data-tone="bad">{deleted > 0 && `−${formatNumber(deleted)}`}</span>
    </span>
  );
}

/** A path that loses its folders, not its name, where room is short. */
export function Path({ path }: { path: string }): ReactNode {
  const cut = path.lastIndexOf('/') + 1;
  return (
    <span className="path code" title={path}>
      <span className="clip faint">
        <Exact text={path.slice(0, cut)} />
      </span>
      <span className="clip">
        <Exact text={path.slice(cut)} />
      </span>
    </span>
  );
}

export function FileLabel({ file }: { file: DiffFile }): ReactNode {
  return (
    <>
      {file.oldPath !== file.path && (
        <>
          <Path path={file.oldPath} />→
        </>
      )}
      <Path path={file.path} />
      {[KINDS[file.kind], file.mode, file.binary && 'binary'].map(
        (fact) => fact && <Tag key={fact}>{fact}</Tag>,
      )}
      {file.leftOut && <Tag tone="caution">left out</Tag>}
      <span className="grow" />
      {!file.leftOut && <Diffstat {...file} />}
    </>
  );
}

interface HeadProps {
  file: DiffFile;
  folded: boolean;
  onFold: () => void;
  whole: boolean;
  /** Absent where there is no more of the file to show. */
  onWhole?: () => void;
}

export function FileHead({ file, folded, onFold, whole, onWhole }: HeadProps): ReactNode {
  const empty = file.hunks.length === 0;
  return (
    <div className="file-head row" data-alone={folded || empty}>
      <button
        className="row grow"
        aria-expanded={empty ? undefined : !folded}
        disabled={empty}
        onClick={onFold}
      >
        {folded || empty ? (
          <ChevronRight aria-hidden className="faint" />
        ) : (
          <ChevronDown aria-hidden className="faint" />
        )}
        <FileLabel file={file} />
      </button>
      <IconButton label="Copy the path" icon={Copy} onPress={() => copyText(file.path, 'the path')} />
      {onWhole && (
        <IconButton
          label={whole ? 'Show only the changes' : 'Show the whole file'}
          icon={whole ? FoldVertical : UnfoldVertical}
          onPress={onWhole}
        />
      )}
    </div>
  );
}

interface GapProps {
  /** Null where only the repository knows. */
  hidden: number | null;
  heading: string;
  onOpen?: () => void;
}

/** Stands for the lines between two hunks. */
export function Gap({ hidden, heading, onOpen }: GapProps): ReactNode {
  return (
    <button className="diff-gap row" disabled={!onOpen} title={onOpen && 'Show more lines'} onClick={onOpen}>
      <span className="diff-gap-size row">
        {onOpen && <UnfoldVertical role="img" aria-label="Show more lines:" />}
        {hidden === null ? 'more' : count(hidden, 'line')}
      </span>
      <code className="clip">
        <Exact text={heading} />
      </code>
    </button>
  );
}
