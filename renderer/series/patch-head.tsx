import { useState, type ReactNode } from 'react';
import { ReplyMenu } from '../compose/reply-actions';
import { Diffstat, FileLabel } from '../diff/file-parts';
import { count, shortId } from '../format/words';
import { MailMenu } from '../replies/reply';
import { MailBody, MailText } from '../replies/mail-body';
import { IncludeBox } from './choices';
import { CommitMessage } from './commit-message';
import { Notes, notesOn } from './notes';
import { useOpenSeries } from './open-series';
import { fileKey, standsAlone, type Chapter, type Jump } from './outline';
import { Outcome } from './patch-signs';

const FILES_AT_FIRST = 8;

function FileList({ chapter, jump }: { chapter: Chapter; jump: Jump }): ReactNode {
  const { files } = chapter.diff;
  const [all, setAll] = useState(files.length <= FILES_AT_FIRST + 1);
  return (
    <ul className="file-list" aria-label="Files">
      {(all ? files : files.slice(0, FILES_AT_FIRST)).map((file, index) => (
        <li key={index}>
          <button className="row" onClick={() => jump(({ key }) => key === fileKey(chapter, index))}>
            <FileLabel file={file} />
          </button>
        </li>
      ))}
      {!all && (
        <li>
          <button className="unfold" onClick={() => setAll(true)}>
            Show all {count(files.length, 'file')}
          </button>
        </li>
      )}
    </ul>
  );
}

function Extent({ chapter: { patch, diff } }: { chapter: Chapter }): ReactNode {
  const appliedAs = useOpenSeries().previewOf(patch.id)?.appliedAs;
  return (
    <span className="row patch-extent">
      {!diff.damage && (
        <>
          <span className="faint">{count(diff.files.length, 'file')}</span>
          <Diffstat {...diff} />
        </>
      )}
      {appliedAs && <code title={appliedAs.subject}>applied as {shortId(appliedAs.id)}</code>}
    </span>
  );
}

function PatchTitle({ chapter }: { chapter: Chapter }): ReactNode {
  const { patch } = chapter;
  const { patchCount } = useOpenSeries().series;
  return (
    <div className="row patch-title">
      <h3>
        Patch {patch.number} of {patchCount}
      </h3>
      <Extent chapter={chapter} />
      <Outcome patch={patch} />
      <span className="grow" />
      {patchCount > 1 && <IncludeBox patch={patch}>Include</IncludeBox>}
      <span className="row patch-actions">
        <ReplyMenu label={`Reply to patch ${patch.number}`} messageId={patch.messageId} />
        <MailMenu label={`Actions for patch ${patch.number}`} messageId={patch.messageId} />
      </span>
    </div>
  );
}

/** A patch that stands alone needs no title, since the header and the bar above the page speak of it. */
export function PatchHead({ chapter, jump }: { chapter: Chapter; jump: Jump }): ReactNode {
  const open = useOpenSeries();
  const { patch, diff } = chapter;
  const alone = standsAlone(open.series);
  return (
    <div className="stack patch-head" data-alone={alone}>
      {!alone && <PatchTitle chapter={chapter} />}
      {patch.messageId !== open.series.cover?.messageId && <MailBody text={patch.preface} />}
      <Notes notes={notesOn(open, patch)} />
      <CommitMessage patch={patch} jump={jump}>
        {alone && <Extent chapter={chapter} />}
      </CommitMessage>
      {patch.commentary.trim() !== '' && (
        <div className="commentary">
          <p className="caption">The author’s notes, which are not recorded</p>
          <MailText lines={patch.commentary.split('\n')} />
        </div>
      )}
      {diff.files.length > 1 && <FileList chapter={chapter} jump={jump} />}
    </div>
  );
}
