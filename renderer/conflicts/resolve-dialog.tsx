import { useMutation } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import type { LandingOptions } from '../../shared/api/landing';
import type { Decision, Resolution } from '../../shared/api/resolution';
import { describeProgress } from '../../shared/landing-progress';
import { problemOf } from '../../shared/problem';
import { Button } from '../controls/button';
import { DialogFrame, FormDialog, showDialog, TitleBar, useCloseDialog } from '../controls/dialog';
import { Blank, Pending, ProblemNotice } from '../controls/notice';
import { count } from '../format/words';
import { canCancel, cancelWork, useActivity } from '../landing/activity';
import { HookOutput } from '../landing/hook-output';
import { toneOf, useLanding } from '../landing/use-landing';
import { call, queryClient, queryOf, useCall } from '../service/calls';
import { refetchNow, refresh } from '../service/freshness';
import { FilePane } from './file-pane';
import { Outline } from './outline';
import { countCommits, ReadyPane } from './ready-pane';
import { useAltKeys } from './shortcuts';
import { countLeft, useAnswers, type Answers } from './use-answers';

interface Props {
  series: SeriesRow;
  options: LandingOptions;
}

type File = NonNullable<Resolution['stop']>['files'][number] & { left: number };

interface Files {
  files: File[];
  shown: File | undefined;
  show: (key: string) => void;
  /** The next one with something left to settle, once the one shown has nothing. */
  onward: File | undefined;
}

/** Each patch opens at the first file that needs the user, and stays there once that is settled. */
function useFiles({ stop }: Resolution, answers: Answers): Files {
  const [chosenKey, show] = useState<string | null>(null);
  const files = (stop?.files ?? []).map((file) => ({ ...file, left: countLeft(file, answers.of(file)) }));
  const shown = files.find(({ key }) => key === chosenKey) ?? files.find(({ left }) => left > 0) ?? files[0];
  if (shown && shown.key !== chosenKey) show(shown.key);
  const at = shown ? files.indexOf(shown) : 0;
  const step = (by: number): void => show(files.at((at + by) % files.length)?.key ?? null);
  useAltKeys({ PageDown: () => step(1), PageUp: () => step(-1) });
  const next = [...files.slice(at), ...files.slice(0, at)].find(({ left }) => left > 0);
  return { files, shown, show, onward: next === shown ? undefined : next };
}

function AbortDialog({ onAbort }: { onAbort: () => Promise<void> }): ReactNode {
  return (
    <FormDialog title="Abort resolving?" submitLabel="Discard my resolutions" danger onSubmit={onAbort}>
      <p>What you have settled in this series is discarded. To keep it for later, close the view instead.</p>
    </FormDialog>
  );
}

function describeLeft(files: File[]): string {
  const left = files.reduce((sum, file) => sum + file.left, 0);
  if (files.length === 0) return '';
  return `${left > 0 ? count(left, 'conflict') : 'No conflict'} left in this patch. Your work is saved as you go.`;
}

function Resolver({ series, options, resolution }: Props & { resolution: Resolution }): ReactNode {
  const seriesId = series.id;
  const subject = { seriesId, options };
  const { stop, patches, obstacle } = resolution;
  const close = useCloseDialog();
  const answers = useAnswers(seriesId);
  const { files, shown, show, onward } = useFiles(resolution, answers);
  const landing = useLanding(seriesId, series.subject);
  const activity = useActivity(seriesId);

  const work = useMutation({
    mutationFn: (action: () => Promise<unknown>) => answers.saved().then(action),
    // The cause may be that the branch has moved.
    onError: () => refresh(['getResolution']),
  });
  const isBusy = work.isPending || activity.doing !== null;
  const run = (action: () => Promise<unknown>): void => (isBusy ? undefined : work.mutate(action));
  const decide = (decision: Decision, patchId = stop?.patchId ?? ''): void =>
    run(async () => {
      const decided = await call('decidePatch', { ...subject, patchId, decision });
      queryClient.setQueryData(queryOf('getResolution', subject).queryKey, decided);
    });
  const handOver = (): void =>
    run(() =>
      call('resolveInCheckout', subject)
        .then(() => refetchNow('getResolutionStatus', seriesId))
        .then(close),
    );
  const abort = (): Promise<void> =>
    answers
      .saved()
      .then(() => call('abortResolution', { seriesId }))
      .then(close);

  const canGoOn = stop ? !stop.dead : countCommits(resolution) > 0;
  function goOn(): void {
    if (onward) show(onward.key);
    else if (stop) decide('continue');
    else landing.start({ kind: 'apply', options, resolved: true }, close);
  }

  function onKeyDown({ key, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
    if (repeat || !(ctrlKey || metaKey)) return;
    if (key === 'Enter' && canGoOn && !isBusy) goOn();
    if (key === '.' && canCancel(activity)) cancelWork(seriesId);
  }

  const failure = work.error ? problemOf(work.error) : stop ? null : landing.problem;
  const problem = failure ?? (stop || isBusy ? null : obstacle);
  return (
    <div className="dialog conflict-view" onKeyDown={onKeyDown}>
      <div className="conflict-panes">
        <Outline
          patches={patches}
          files={files}
          shownKey={shown?.key}
          onShow={show}
          onReopen={(id) => decide('reopen', id)}
        />
        {shown && (
          <FilePane
            key={shown.key}
            seriesId={seriesId}
            file={shown}
            answer={answers.of(shown)}
            onAnswer={(answer) => {
              if (work.isError) work.reset();
              answers.give(answer);
            }}
          />
        )}
        {stop?.dead && (
          <Blank icon={CircleAlert} title={stop.dead.message}>
            {stop.dead.next}
          </Blank>
        )}
        {!stop && <ReadyPane resolution={resolution} />}
      </div>
      {problem && <ProblemNotice problem={problem} tone={toneOf(problem)} />}
      <HookOutput seriesId={seriesId} />
      <div className="dialog-footer row">
        <Button
          isDisabled={activity.doing !== null}
          onPress={() => showDialog(<AbortDialog onAbort={abort} />)}
        >
          Abort…
        </Button>
        {stop && options.newBranch === undefined && (
          <Button onPress={handOver}>Resolve in my checkout</Button>
        )}
        <p className="grow conflict-count faint" role="status">
          {activity.progress ? describeProgress(activity.progress) : describeLeft(files)}
        </p>
        {canCancel(activity) && <Button onPress={() => cancelWork(seriesId)}>Cancel</Button>}
        {stop && (
          <Button key={stop.patchId} autoFocus={!shown} onPress={() => decide('skip')}>
            Skip this patch
          </Button>
        )}
        <Button
          key={stop ? 'continue' : 'apply'}
          autoFocus={!stop}
          variant="primary"
          isDisabled={!canGoOn}
          isPending={isBusy}
          onPress={goOn}
        >
          {onward ? 'Next file' : stop ? 'Continue' : 'Apply series'}
        </Button>
      </div>
    </div>
  );
}

export function ResolveDialog({ series, options }: Props): ReactNode {
  // An answer kept from an earlier visit would lack what was typed during it.
  const resolution = useCall('getResolution', { seriesId: series.id, options }, { gcTime: 0 });
  useEffect(() => () => refresh(['getResolutionStatus']), []);
  const title = `Resolve conflicts: ${series.subject}`;
  return (
    <DialogFrame title={title} size="screen" holdsInput>
      <TitleBar title={title} />
      {resolution.data ? (
        <Resolver series={series} options={options} resolution={resolution.data} />
      ) : (
        <Pending query={resolution} doing="Merging" />
      )}
    </DialogFrame>
  );
}
