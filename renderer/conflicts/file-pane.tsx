import type { ReactNode } from 'react';
import type { Answer, ConflictedFile } from '../../shared/api/resolution';
import { Path } from '../diff/file-parts';
import { ChangeCard } from './change-card';
import { LinesPane } from './lines-pane';
import { AltKey, useAltKeys } from './shortcuts';
import { ChangedBy } from './sides';
import { countLinesLeft } from './use-answers';

interface Props {
  seriesId: string;
  file: ConflictedFile;
  answer: Answer;
  onAnswer: (answer: Answer) => void;
}

/** Where there are lines to settle too, the keys are theirs until that is done. */
function Choices({ file, answer, onAnswer }: Props): ReactNode {
  const { key, choices, editable } = file;
  const hasKeys = countLinesLeft(file, answer) === 0;
  const choose = choices.map(
    ({ side }) =>
      (): void =>
        onAnswer({ ...answer, choice: side }),
  );
  useAltKeys(hasKeys ? { Digit1: choose[0], Digit2: choose[1], Digit3: choose[2] } : {});
  return (
    <div className="conflict-choices row" role="radiogroup" aria-label="What becomes of it">
      {choices.map(({ side, label }, index) => (
        <label key={side} className="checkbox">
          <input
            type="radio"
            name={key}
            autoFocus={!editable && side === (answer.choice ?? choices[0]?.side)}
            checked={answer.choice === side}
            onChange={choose[index]}
          />
          {label}
          {hasKeys && <AltKey name={String(index + 1)} />}
        </label>
      ))}
    </div>
  );
}

export function FilePane(props: Props): ReactNode {
  const { seriesId, file, answer, onAnswer } = props;
  const { path, summary, choices, editable, evidence } = file;
  return (
    <section className="conflict-file" aria-label={path}>
      <div className="conflict-head">
        <Path path={path} />
        <p>{summary}</p>
      </div>
      {choices.length > 0 && <Choices {...props} />}
      {editable ? (
        <LinesPane
          seriesId={seriesId}
          path={path}
          editable={editable}
          startText={answer.edit?.text ?? editable.marked}
          onEdit={(text) =>
            onAnswer({ ...answer, edit: { marked: editable.marked, markerSize: editable.markerSize, text } })
          }
        />
      ) : (
        <>
          <ChangedBy seriesId={seriesId} path={path} />
          {evidence && (
            <div className="conflict-page stack" role="group" aria-label={evidence.title} tabIndex={0}>
              <h3>{evidence.title}</h3>
              <ChangeCard change={evidence.change} />
            </div>
          )}
        </>
      )}
    </section>
  );
}
