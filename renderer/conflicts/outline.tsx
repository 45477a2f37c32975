import { Check, CircleAlert, CircleDashed, Minus, Undo2, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Resolution } from '../../shared/api/resolution';
import { IconButton } from '../controls/button';
import { Tag, type Tone } from '../controls/notice';

const OUTCOMES: Record<Resolution['patches'][number]['outcome'], [LucideIcon, Tone, string]> = {
  applies: [Check, 'good', 'applies'],
  resolved: [Check, 'good', 'resolved'],
  applied: [Minus, 'neutral', 'already applied'],
  skipped: [Minus, 'neutral', 'left out'],
  conflicts: [CircleAlert, 'bad', 'conflicts'],
  'not-reached': [CircleDashed, 'neutral', 'still to try'],
};

interface Props {
  patches: Resolution['patches'];
  files: { key: string; path: string; left: number }[];
  shownKey: string | undefined;
  onShow: (key: string) => void;
  onReopen: (patchId: string) => void;
}

export function Outline({ patches, files, shownKey, onShow, onReopen }: Props): ReactNode {
  const fileRows = files.map(({ key, path, left }) => (
    <li key={key}>
      <button
        className="conflict-file-row row"
        aria-current={key === shownKey}
        title={path}
        onClick={() => onShow(key)}
      >
        <span className="grow clip code">{path.slice(path.lastIndexOf('/') + 1)}</span>
        <Tag tone={left > 0 ? 'bad' : 'good'}>{left > 0 ? `${left} left` : 'settled'}</Tag>
      </button>
    </li>
  ));
  return (
    <ol className="conflict-outline" aria-label="Patches" tabIndex={0}>
      {patches.map(({ id, number, subject, outcome }) => {
        const [Icon, tone, words] = OUTCOMES[outcome];
        return (
          <li key={id}>
            <div className="conflict-patch row" data-tone={tone}>
              <Icon aria-hidden />
              <div className="grow">
                <p className="clip" title={subject}>
                  {subject}
                </p>
                <p className="caption">
                  Patch {number}, {words}
                </p>
              </div>
              {(outcome === 'resolved' || outcome === 'skipped') && (
                <IconButton label={`Reopen patch ${number}`} icon={Undo2} onPress={() => onReopen(id)} />
              )}
            </div>
            {outcome === 'conflicts' && <ul>{fileRows}</ul>}
          </li>
        );
      })}
    </ol>
  );
}
