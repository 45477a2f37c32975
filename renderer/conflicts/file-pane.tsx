import type { ReactNode } from 'react';
import type { Answer, ConflictedFile } from '../../shared/api/resolution';
import { FieldGroup } from '../controls/fields';
import { Path } from '../diff/file-parts';
import { LinesPane } from './lines-pane';
import { ChangedBy } from './sides';

interface Props {
  seriesId: string;
  file: ConflictedFile;
  answer: Answer;
  onAnswer: (answer: Answer) => void;
}

export function FilePane({ seriesId, file, answer, onAnswer }: Props): ReactNode {
  const { key, path, summary, choices, editable } = file;
  return (
    <section className="conflict-file" aria-label={path}>
      <div className="conflict-head">
        <Path path={path} />
        <p className="faint">{summary}</p>
      </div>
      {choices.length > 0 && (
        <div className="conflict-choices stack">
          <FieldGroup label="What becomes of it">
            {choices.map(({ side, label }, index) => (
              <label key={side} className="checkbox">
                <input
                  type="radio"
                  name={key}
                  autoFocus={index === 0 && !editable}
                  checked={answer.choice === side}
                  onChange={() => onAnswer({ ...answer, choice: side })}
                />
                {label}
              </label>
            ))}
          </FieldGroup>
          {!editable && <ChangedBy seriesId={seriesId} path={path} />}
        </div>
      )}
      {editable && (
        <LinesPane
          seriesId={seriesId}
          path={path}
          editable={editable}
          startText={answer.edit?.text ?? editable.marked}
          onEdit={(text) =>
            onAnswer({ ...answer, edit: { marked: editable.marked, markerSize: editable.markerSize, text } })
          }
        />
      )}
    </section>
  );
}
