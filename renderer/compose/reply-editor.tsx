import { Scissors, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Draft, DraftPreview, LineComment, ReplyText, ReviewTrailer } from '../../shared/api/compose';
import { passagesOf, replyWords, REVIEW_TRAILERS } from '../../shared/mail/write/review';
import { Button, IconButton } from '../controls/button';
import { Checkbox } from '../controls/fields';
import { edit, textOf } from './edits';
import { Fixed, MailText, SubjectLine } from './mail-text';
import { RevisionField } from './revision-field';
import { WritingArea } from './writing-area';

interface Props {
  draft: Draft;
  text: ReplyText;
}

/** Null for the text takes the comment away. */
export function setComment(draft: Draft, comment: LineComment, words: string | null): void {
  const text = textOf(draft);
  if (text.kind !== 'reply') return;
  const isIt = ({ patchId, line }: LineComment): boolean =>
    patchId === comment.patchId && line === comment.line;
  const all = text.comments.some(isIt) ? text.comments : [...text.comments, comment];
  const comments = all.flatMap((one) => (!isIt(one) ? one : words === null ? [] : { ...one, text: words }));
  edit<ReplyText>(draft, { comments });
}

export function setTrailer(draft: Draft, trailer: ReviewTrailer, given: boolean): void {
  const text = textOf(draft);
  if (text.kind !== 'reply') return;
  const trailers = REVIEW_TRAILERS.filter((one) => (one === trailer ? given : text.trailers.includes(one)));
  edit<ReplyText>(draft, { trailers });
}

function Words({ draft, text }: Props): ReactNode {
  const change = (part: Partial<ReplyText>): void => edit(draft, part);
  const reviewing = text.comments.length > 0 || text.closing !== '';
  return (
    <>
      <WritingArea
        label="Reply"
        rows={1}
        autoFocus={!reviewing}
        value={text.body}
        onChange={(body) => change({ body })}
      />
      {passagesOf(text.comments).map(({ quotation, comment }, index) => (
        <div key={`${comment.patchId} ${comment.line}`} className="stack passage">
          <Fixed faint text={quotation} />
          <div className="row">
            <WritingArea
              label={`Comment ${index + 1}`}
              rows={1}
              value={comment.text}
              onChange={(words) => setComment(draft, comment, words)}
            />
            <IconButton
              label={`Remove comment ${index + 1}`}
              icon={X}
              onPress={() => setComment(draft, comment, null)}
            />
          </div>
        </div>
      ))}
      {reviewing && (
        <WritingArea
          autoFocus
          label="Closing words"
          placeholder="Closing words, if any"
          rows={1}
          value={text.closing}
          onChange={(closing) => change({ closing })}
        />
      )}
    </>
  );
}

export function ReplyOptions({ draft, text }: Props): ReactNode {
  const [enclosing, setEnclosing] = useState(text.patch !== '');
  const change = (part: Partial<ReplyText>): void => edit(draft, part);
  return (
    <div className="series-options stack" role="group" aria-label="Options of the reply">
      <div className="row option-boxes">
        {REVIEW_TRAILERS.map((trailer) => (
          <Checkbox
            key={trailer}
            checked={text.trailers.includes(trailer)}
            onChange={(given) => setTrailer(draft, trailer, given)}
          >
            {trailer}
          </Checkbox>
        ))}
        <span className="grow" />
        <Checkbox checked={text.wrap} onChange={(wrap) => change({ wrap })}>
          Wrap long lines
        </Checkbox>
        {text.comments.length > 0 && (
          <Button
            variant="link"
            onPress={() => change({ body: replyWords(text), comments: [], closing: '' })}
          >
            Edit the quotes too
          </Button>
        )}
        {!enclosing && draft.repositoryId !== null && (
          <Button variant="link" icon={Scissors} onPress={() => setEnclosing(true)}>
            Add a patch
          </Button>
        )}
      </div>
      {enclosing && (
        <RevisionField
          autoFocus={text.patch === ''}
          label="Commit to put below a scissors line"
          placeholder="A commit or a branch; empty for none"
          repositoryId={draft.repositoryId}
          value={text.patch}
          onChange={(patch) => change({ patch })}
        />
      )}
    </div>
  );
}

const NO_PARTS = { above: '', written: '', below: '', diff: '', closing: '' };

export function ReplyMail({
  draft,
  text,
  preview,
}: Props & { preview: DraftPreview | undefined }): ReactNode {
  return (
    <>
      <SubjectLine>
        <input
          className="bare-input"
          aria-label="Subject"
          spellCheck={false}
          value={text.subject}
          onChange={({ target }) => edit<ReplyText>(draft, { subject: target.value })}
        />
      </SubjectLine>
      <div className="mail-sheet stack">
        <MailText parts={preview?.shown ?? NO_PARTS}>
          <Words draft={draft} text={text} />
        </MailText>
      </div>
    </>
  );
}
