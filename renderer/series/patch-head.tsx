import { CircleDashed, CircleMinus, MessageSquare, Pencil, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { OfferedTrailer, SeriesPatch } from '../../shared/api/inbox';
import type { PreviewedPatch } from '../../shared/api/landing';
import { ReplyMenu } from '../compose/reply-actions';
import { Button, IconButton } from '../controls/button';
import { Checkbox } from '../controls/fields';
import { Tag } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { Diffstat, FileLabel } from '../diff/file-parts';
import { formatMoment } from '../format/time';
import { addressOf, count, nameOf, shortId } from '../format/words';
import { Status, VERDICTS, type Look } from '../inbox/verdict';
import { showRawMail } from '../replies/raw-mail-dialog';
import { MailMenu } from '../replies/reply';
import { Exact, Linked } from '../text/text';
import { editMessage, toggleSkipped } from './choices';
import { Notes, notesOn } from './notes';
import { useOpenSeries } from './open-series';
import { fileKey, type Chapter, type Jump } from './outline';

const FILES_AT_FIRST = 8;

const OUTCOMES: Record<PreviewedPatch['outcome'], Look> = {
  ...VERDICTS,
  skipped: { label: 'Left out', icon: CircleMinus, tone: 'neutral' },
  'not-reached': { label: 'Not tried', icon: CircleDashed, tone: 'neutral' },
};

const DOUBTS = {
  'other-address': 'not the sender’s address',
  'earlier-revision': 'given to an earlier revision',
  suggestion: 'only a suggestion',
};

function Outcome({ patch }: { patch: SeriesPatch }): ReactNode {
  const { series, previewOf } = useOpenSeries();
  const outcome = series.choices.skipped.includes(patch.id) ? 'skipped' : previewOf(patch.id)?.outcome;
  return outcome && <Status look={OUTCOMES[outcome]} />;
}

function IncludeBox({ patch, children }: { patch: SeriesPatch; children?: ReactNode }): ReactNode {
  const open = useOpenSeries();
  return (
    <Checkbox
      aria-label={`Include patch ${patch.number}`}
      checked={!open.series.choices.skipped.includes(patch.id)}
      onChange={() => toggleSkipped(open, patch)}
    >
      {children}
    </Checkbox>
  );
}

export function ContentsEntry({
  chapter: { patch, diff, replies },
  jump,
}: {
  chapter: Chapter;
  jump: Jump;
}): ReactNode {
  const open = useOpenSeries();
  return (
    <div className="contents-entry row" data-skipped={open.series.choices.skipped.includes(patch.id)}>
      <IncludeBox patch={patch} />
      <button className="row grow" title={patch.subject} onClick={() => jump(({ key }) => key === patch.id)}>
        <span className="patch-number">{patch.number}</span>
        <span className="grow clip">{patch.subject}</span>
        {notesOn(open, patch).some(({ kind }) => kind === 'warning') && (
          <Status look={{ label: 'Warning', icon: TriangleAlert, tone: 'caution' }} />
        )}
        {replies.length > 0 && (
          <span className="fact faint" role="img" aria-label={count(replies.length, 'reply', 'replies')}>
            <MessageSquare aria-hidden />
            {replies.length}
          </span>
        )}
        <Diffstat {...diff} />
        <Outcome patch={patch} />
      </button>
    </div>
  );
}

function Trailer({ trailer, jump }: { trailer: OfferedTrailer; jump: Jump }): ReactNode {
  const { series, choose } = useOpenSeries();
  const { key, line, sender, doubt, included, messageId } = trailer;
  function showSource(): void {
    if (series.replies.some((reply) => reply.messageId === messageId))
      jump((item) => item.kind === 'reply' && item.reply.messageId === messageId);
    else showRawMail(messageId);
  }
  return (
    <li className="row">
      <Checkbox
        checked={series.choices.trailers[key] ?? included}
        onChange={(on) => attempt(choose({ trailers: { ...series.choices.trailers, [key]: on } }))}
      >
        <code className="clip" title={line}>
          <Exact text={line} />
        </code>
      </Checkbox>
      {doubt && <Tag tone="caution">{DOUBTS[doubt]}</Tag>}
      <span className="grow" />
      <Button variant="link" aria-label={`See the mail from ${addressOf(sender)}`} onPress={showSource}>
        {doubt === 'other-address' ? `Mail from ${nameOf(sender)}` : 'See the mail'}
      </Button>
    </li>
  );
}

function CommitMessage({ patch, jump }: { patch: SeriesPatch; jump: Jump }): ReactNode {
  const open = useOpenSeries();
  const previewed = open.previewOf(patch.id);
  const { author, message } = previewed ?? patch;
  const [subject = '', ...body] = message.replace(/\n$/, '').split('\n');
  return (
    <div className="card">
      <div className="card-head row">
        <span className="clip" title="The commit’s author">
          <Exact text={addressOf(author)} />
        </span>
        <span className="grow clip faint">{formatMoment(patch.authoredAt)}</span>
        {patch.id in open.series.choices.messages && <Tag tone="accent">edited</Tag>}
        <IconButton label="Edit the commit message" icon={Pencil} onPress={() => editMessage(open, patch)} />
      </div>
      <pre className="commit-message" role="group" aria-label="Commit message">
        <strong>
          <Exact text={subject} />
        </strong>
        <Linked exact text={body.map((line) => `\n${line}`).join('')} />
      </pre>
      {patch.trailers.length > 0 && (
        <ul className="trailers" aria-label="Trailers from replies">
          {patch.trailers.map((trailer) => (
            <Trailer key={trailer.key} trailer={trailer} jump={jump} />
          ))}
        </ul>
      )}
    </div>
  );
}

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

export function PatchHead({ chapter, jump }: { chapter: Chapter; jump: Jump }): ReactNode {
  const open = useOpenSeries();
  const { patch, diff } = chapter;
  const { patchCount } = open.series;
  const appliedAs = open.previewOf(patch.id)?.appliedAs;
  return (
    <div className="stack patch-head" data-first={patchCount === 1 && !open.series.cover}>
      <div className="row patch-title">
        <h3>{patchCount > 1 ? `Patch ${patch.number} of ${patchCount}` : 'Patch'}</h3>
        {!diff.damage && (
          <>
            <span className="faint">{count(diff.files.length, 'file')}</span>
            <Diffstat {...diff} />
          </>
        )}
        <Outcome patch={patch} />
        {appliedAs && <code title={appliedAs.subject}>as {shortId(appliedAs.id)}</code>}
        <span className="grow" />
        {patchCount > 1 && <IncludeBox patch={patch}>Include</IncludeBox>}
        {patchCount > 1 && <ReplyMenu label={`Reply to patch ${patch.number}`} messageId={patch.messageId} />}
        <MailMenu label={`Actions for patch ${patch.number}`} messageId={patch.messageId} />
      </div>
      <Notes notes={notesOn(open, patch)} />
      <CommitMessage patch={patch} jump={jump} />
      {patch.commentary.trim() !== '' && (
        <div className="commentary">
          <p className="caption">The author’s notes, which are not recorded</p>
          <pre>
            <Linked text={patch.commentary.replace(/^\n+/, '').trimEnd()} />
          </pre>
        </div>
      )}
      {diff.files.length > 1 && <FileList chapter={chapter} jump={jump} />}
    </div>
  );
}
