import { Mail, Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OfferedTrailer, SeriesPatch } from '../../shared/api/inbox';
import { IconButton } from '../controls/button';
import { Checkbox } from '../controls/fields';
import { Tag } from '../controls/notice';
import { attempt } from '../controls/toasts';
import { formatMoment } from '../format/time';
import { addressOf, nameOf } from '../format/words';
import { showRawMail } from '../replies/raw-mail-dialog';
import { Exact, Linked } from '../text/text';
import { editMessage } from './choices';
import { useOpenSeries } from './open-series';
import type { Jump } from './outline';

function doubtAbout({ doubt, sender }: OfferedTrailer): string | null {
  const words = {
    'other-address': `sent by ${nameOf(sender)}, from another address`,
    'earlier-revision': 'given to an earlier revision',
    suggestion: 'only a suggestion',
  };
  return doubt && words[doubt];
}

/** One in doubt is spelled out. Any other stands in the message just above, so its address is not repeated. */
function Trailer({ trailer, jump }: { trailer: OfferedTrailer; jump: Jump }): ReactNode {
  const { series, choose } = useOpenSeries();
  const { key, line, sender, included, messageId } = trailer;
  const doubt = doubtAbout(trailer);
  function showSource(): void {
    if (series.replies.some((reply) => reply.messageId === messageId))
      jump((item) => item.kind === 'reply' && item.reply.messageId === messageId);
    else showRawMail(messageId);
  }
  return (
    <li className="row" data-doubted={doubt !== null}>
      <Checkbox
        aria-label={line}
        checked={series.choices.trailers[key] ?? included}
        onChange={(on) => attempt(choose({ trailers: { ...series.choices.trailers, [key]: on } }))}
      >
        <span className="clip" title={line}>
          <Exact text={doubt ? line : line.replace(/(?<!:) <[^<]*>$/, '')} />
        </span>
      </Checkbox>
      <IconButton label={`See the mail from ${addressOf(sender)}`} icon={Mail} onPress={showSource} />
      {doubt && <Tag tone="caution">{doubt}</Tag>}
    </li>
  );
}

/** The author and message as they will be recorded. Children stand in the card's head. */
export function CommitMessage(props: { patch: SeriesPatch; jump: Jump; children?: ReactNode }): ReactNode {
  const { patch, jump, children } = props;
  const open = useOpenSeries();
  const { author, message } = open.previewOf(patch.id) ?? patch;
  const [subject = '', ...body] = message.replace(/\n$/, '').split('\n');
  return (
    <div className="card">
      <div className="card-head row">
        <span className="clip" title="The commit’s author">
          <Exact text={addressOf(author)} />
        </span>
        <span className="grow clip faint">{formatMoment(patch.authoredAt)}</span>
        {children}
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
        <div className="trailers">
          <span className="caption">From replies</span>
          <ul className="grow" aria-label="Trailers from replies">
            {patch.trailers.map((trailer) => (
              <Trailer key={trailer.key} trailer={trailer} jump={jump} />
            ))}
          </ul>
        </div>
      )}
    </div>
  );
}
