import { CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SeriesPatch } from '../../shared/api/inbox';
import type { PatchTrouble } from '../../shared/api/landing';
import { Button } from '../controls/button';
import { Comparison } from '../diff/comparison';
import { Path } from '../diff/file-parts';
import { count } from '../format/words';
import './landing.css';

type FailedHunk = NonNullable<PatchTrouble['hunk']>;

const MAX_TROUBLES = 20;

function Mismatch({ path, failed }: { path: string; failed: FailedHunk }): ReactNode {
  const { expected, expectedAt, found, foundAt } = failed;
  const there = found.length > 0 ? `Your branch has, at line ${foundAt}` : 'Your branch has nothing like it';
  return (
    <Comparison
      path={path}
      left={{
        title: `The patch expects, at line ${expectedAt}`,
        start: expectedAt,
        text: expected.map((line) => `${line}\n`).join(''),
      }}
      right={{ title: there, start: foundAt, text: found.map((line) => `${line}\n`).join('') }}
    />
  );
}

interface Props {
  troubles: PatchTrouble[];
  patches: SeriesPatch[];
  onShow: (patchId: string) => void;
}

export function Troubles({ troubles, patches, onShow }: Props): ReactNode {
  return (
    <>
      {troubles.slice(0, MAX_TROUBLES).map(({ patchId, path, reason, hunk }, index) => (
        <div key={index} className="card trouble" role="group" aria-label="Why it does not apply">
          <div className="card-head row">
            <CircleX aria-hidden />
            <h3>
              Patch {patches.find(({ id }) => id === patchId)?.number}
              {hunk && `, hunk ${hunk.number}`}
            </h3>
            {path !== null && <Path path={path} />}
            <span className="grow" />
            <Button variant="link" onPress={() => onShow(patchId)}>
              Go to the patch
            </Button>
          </div>
          {hunk ? <Mismatch path={path ?? ''} failed={hunk} /> : <p className="trouble-reason">{reason}</p>}
        </div>
      ))}
      {troubles.length > MAX_TROUBLES && (
        <p className="faint">And {count(troubles.length - MAX_TROUBLES, 'more failure')}.</p>
      )}
    </>
  );
}
