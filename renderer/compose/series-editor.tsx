import { useState, type ReactNode } from 'react';
import type { CommitMarks, Draft, DraftPreview, Remark, SeriesText } from '../../shared/api/compose';
import { placeRemarks } from '../../shared/mail/write/remarks';
import { Button } from '../controls/button';
import { Checkbox, FieldRow, TextField } from '../controls/fields';
import { Notice } from '../controls/notice';
import { Exact } from '../text/text';
import { edit } from './edits';
import { Fixed, MailText, SubjectLine } from './mail-text';
import { RevisionField } from './revision-field';
import { WritingArea } from './writing-area';

interface Props {
  draft: Draft;
  text: SeriesText;
}

function VersionField({
  version,
  onChange,
}: {
  version: number;
  onChange: (version: number) => void;
}): ReactNode {
  // While it is being retyped, it may be no number.
  const [typed, setTyped] = useState<string | null>(null);
  return (
    <TextField
      label="Version"
      type="number"
      min={1}
      max={9999}
      value={typed ?? String(version)}
      onBlur={() => setTyped(null)}
      onChange={(value) => {
        setTyped(value);
        if (/^[1-9]\d{0,3}$/.test(value)) onChange(Number(value));
      }}
    />
  );
}

export function SeriesOptions({ draft, text }: Props): ReactNode {
  const [more, setMore] = useState(text.inReplyTo !== '');
  const { repositoryId } = draft;
  const change = (part: Partial<SeriesText>): void => edit(draft, part);
  const box = (name: 'coverLetter' | 'signOff' | 'recordBase' | 'wrap', label: string): ReactNode => (
    <Checkbox checked={text[name]} onChange={(checked) => change({ [name]: checked })}>
      {label}
    </Checkbox>
  );
  return (
    <div className="series-options stack" role="group" aria-label="Options of the series">
      <FieldRow columns="3fr 3fr 2fr 72px">
        <RevisionField
          label="Branch"
          repositoryId={repositoryId}
          value={text.tip}
          onChange={(tip) => change({ tip })}
        />
        <RevisionField
          label="Base"
          repositoryId={repositoryId}
          value={text.base}
          onChange={(base) => change({ base })}
        />
        <TextField label="Prefix" value={text.prefix} onChange={(prefix) => change({ prefix })} />
        <VersionField version={text.version} onChange={(version) => change({ version })} />
      </FieldRow>
      <div className="row option-boxes">
        {box('coverLetter', 'Cover letter')}
        {box('signOff', 'Sign off')}
        {box('recordBase', 'Name the base commit')}
        {box('wrap', 'Wrap long lines')}
        <span className="grow" />
        <Button variant="link" aria-expanded={more} onPress={() => setMore(!more)}>
          {more ? 'Fewer options' : 'More options'}
        </Button>
      </div>
      {more && (
        <FieldRow>
          <TextField
            label="In reply to"
            placeholder="A Message-ID"
            value={text.inReplyTo}
            onChange={(inReplyTo) => change({ inReplyTo })}
          />
          <RevisionField
            label="Range-diff against"
            placeholder="The previous revision’s tip or range"
            repositoryId={repositoryId}
            value={text.compareWith}
            onChange={(compareWith) => change({ compareWith })}
          />
        </FieldRow>
      )}
    </div>
  );
}

function CoverSubject({ draft, text, tag }: Props & { tag?: string }): ReactNode {
  return (
    <SubjectLine>
      {tag && <span className="subject-tag">{tag}</span>}
      <input
        className="bare-input"
        aria-label="Subject of the cover letter"
        placeholder="What the series does, in one line"
        spellCheck={false}
        value={text.subject}
        onChange={({ target }) => edit<SeriesText>(draft, { subject: target.value })}
      />
    </SubjectLine>
  );
}

function CoverBody({ draft, text }: Props): ReactNode {
  return (
    <WritingArea
      label="Cover letter"
      placeholder={
        text.version > 1
          ? 'Why it is needed, and what has changed since the last revision'
          : 'Why it is needed, and how it goes about it'
      }
      rows={6}
      value={text.body}
      onChange={(body) => edit<SeriesText>(draft, { body })}
    />
  );
}

function StrayRemark({
  remark,
  onUse,
  onDrop,
}: {
  remark: Remark;
  onUse?: () => void;
  onDrop: () => void;
}): ReactNode {
  return (
    <Notice
      tone="caution"
      actions={
        <>
          {onUse && (
            <Button variant="link" onPress={onUse}>
              Put them on this patch
            </Button>
          )}
          <Button variant="link" onPress={onDrop}>
            Discard
          </Button>
        </>
      }
    >
      <strong>These notes will not be sent:</strong> “{remark.on.title}” is no longer in the series.
      <Fixed text={remark.text} />
    </Notice>
  );
}

/** The mail in sight. Without a preview, as when the branch is gone, what was written is still shown. */
export function SeriesMail({
  draft,
  text,
  preview,
}: Props & { preview: DraftPreview | undefined }): ReactNode {
  const shown = preview?.shown;
  const entry = shown && preview.mails[shown.index];
  const { byCommit, stray } = placeRemarks(
    text.remarks,
    preview?.mails.flatMap(({ marks }) => marks ?? []) ?? [],
  );
  const marks = entry?.marks;
  const own = marks ? byCommit.get(marks.commit) : undefined;
  const without = (...gone: (Remark | undefined)[]): Remark[] =>
    text.remarks.filter((one) => !gone.includes(one));
  const write = (on: CommitMarks, notes: string, taken?: Remark): void =>
    edit<SeriesText>(draft, { remarks: [...without(own, taken), ...(notes ? [{ on, text: notes }] : [])] });
  const editor = marks ? (
    <WritingArea
      key={marks.commit}
      label="Notes for reviewers"
      placeholder="Notes for reviewers. They stay out of the commit."
      value={own?.text ?? ''}
      onChange={(notes) => write(marks, notes)}
    />
  ) : (
    <CoverBody draft={draft} text={text} />
  );
  return (
    <>
      {marks ? (
        <SubjectLine>
          <span>
            <Exact text={entry.subject} />
          </span>
        </SubjectLine>
      ) : (
        <CoverSubject draft={draft} text={text} tag={/^\[.*?\d+\/\d+\]/.exec(entry?.subject ?? '')?.[0]} />
      )}
      <div className="mail-sheet stack">
        {stray.map((remark, index) => (
          <StrayRemark
            key={index}
            remark={remark}
            onUse={
              marks
                ? () => write(marks, own ? `${own.text}\n\n${remark.text}` : remark.text, remark)
                : undefined
            }
            onDrop={() => edit<SeriesText>(draft, { remarks: without(remark) })}
          />
        ))}
        {shown ? <MailText parts={shown}>{editor}</MailText> : editor}
      </div>
    </>
  );
}
