import { useMutation } from '@tanstack/react-query';
import { CircleAlert, CircleCheck } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { SeriesRow } from '../../shared/api/inbox';
import type { LandingOptions } from '../../shared/api/landing';
import type { Resolution } from '../../shared/api/resolution';
import { problemOf } from '../../shared/problem';
import { Button } from '../controls/button';
import { DialogFrame, FormDialog, showDialog, TitleBar, useCloseDialog } from '../controls/dialog';
import { Blank, Pending, ProblemNotice } from '../controls/notice';
import { count } from '../format/words';
import { call, queryClient, queryOf, useCall } from '../service/calls';
import { refetchNow, refresh } from '../service/freshness';
import { FilePane } from './file-pane';
import { Outline } from './outline';
import { useAltKeys } from './shortcuts';
import { countLeft, useAnswers } from './use-answers';

interface Subject {
  seriesId: string;
  options: LandingOptions;
}

function Ready({ branch, patches }: Resolution): ReactNode {
  const commits = patches.filter(({ outcome }) => outcome === 'applies' || outcome === 'resolved').length;
  return (
    <Blank icon={CircleCheck} title="Every conflict is settled">
      {commits > 0
        ? `Nothing has landed yet. Apply series makes ${count(commits, 'commit')} on ${branch}.`
        : 'No patch is left to land. Reopen one, or abort.'}
    </Blank>
  );
}

function Resolver({ subject, resolution }: { subject: Subject; resolution: Resolution }): ReactNode {
  const { seriesId } = subject;
  const { stop, patches, obstacle } = resolution;
  const close = useCloseDialog();
  const answers = useAnswers(seriesId);
  const [chosenKey, setChosenKey] = useState<string | null>(null);
  const files = (stop?.files ?? []).map((file) => ({ ...file, left: countLeft(file, answers.of(file)) }));
  const shown = files.find(({ key }) => key === chosenKey) ?? files[0];
  const left = files.reduce((sum, file) => sum + file.left, 0);

  const work = useMutation({
    mutationFn: (action: () => Promise<unknown>) => answers.saved().then(action),
    // The cause may be that the branch has moved.
    onError: () => refresh(['getResolution']),
  });
  const decide = (decision: 'continue' | 'skip' | 'reopen', patchId = stop?.patchId ?? ''): void =>
    work.mutate(async () =>
      queryClient.setQueryData(
        queryOf('getResolution', subject).queryKey,
        await call('decidePatch', { ...subject, patchId, decision }),
      ),
    );
  const finish = (name: 'landResolution' | 'resolveInCheckout'): void =>
    work.mutate(() =>
      call(name, subject)
        .then(() => refetchNow('previewLanding', seriesId))
        .then(close),
    );
  const abort = (): void =>
    showDialog(
      <FormDialog
        title="Abort resolving?"
        submitLabel="Discard my resolutions"
        danger
        onSubmit={() =>
          answers
            .saved()
            .then(() => call('abortResolution', { seriesId }))
            .then(close)
        }
      >
        <p>
          What you have settled in this series is discarded. To keep it for later, close the view instead.
        </p>
      </FormDialog>,
    );

  const canGoOn = !work.isPending && !stop?.dead;
  const goOn = (): void => (stop ? decide('continue') : finish('landResolution'));
  const stepFile = (by: number): void =>
    setChosenKey((shown && files.at((files.indexOf(shown) + by) % files.length)?.key) ?? null);
  useAltKeys({ PageDown: () => stepFile(1), PageUp: () => stepFile(-1) });

  function onKeyDown({ key, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
    if (key === 'Enter' && (ctrlKey || metaKey) && !repeat && canGoOn) goOn();
  }

  const problem = work.error ? problemOf(work.error) : stop ? null : obstacle;
  return (
    <div className="dialog" onKeyDown={onKeyDown}>
      <div className="conflict-panes">
        <Outline
          patches={patches}
          files={files}
          shownKey={shown?.key}
          onShow={setChosenKey}
          onReopen={(id) => decide('reopen', id)}
        />
        {shown && (
          <FilePane
            key={shown.key}
            seriesId={seriesId}
            file={shown}
            answer={answers.of(shown)}
            onAnswer={(answer) => {
              work.reset();
              answers.give(answer);
            }}
          />
        )}
        {stop?.dead && (
          <Blank icon={CircleAlert} title={stop.dead.message}>
            {stop.dead.next}
          </Blank>
        )}
        {!stop && <Ready {...resolution} />}
      </div>
      {problem && <ProblemNotice problem={problem} />}
      <div className="dialog-footer row">
        <Button onPress={abort}>Abort…</Button>
        {stop && <Button onPress={() => finish('resolveInCheckout')}>Resolve in my checkout</Button>}
        <p className="grow conflict-count faint" role="status">
          {files.length > 0 &&
            `${left > 0 ? `${count(left, 'conflict')} left` : 'No conflict left'} in this patch. Your work is saved as you go.`}
        </p>
        {stop && <Button onPress={() => decide('skip')}>Skip this patch</Button>}
        <Button
          key={stop ? 'continue' : 'apply'}
          autoFocus={!stop}
          variant="primary"
          isDisabled={Boolean(stop?.dead)}
          isPending={work.isPending}
          onPress={goOn}
        >
          {stop ? 'Continue' : 'Apply series'}
        </Button>
      </div>
    </div>
  );
}

export function ResolveDialog({
  series,
  options,
}: {
  series: SeriesRow;
  options: LandingOptions;
}): ReactNode {
  const subject = { seriesId: series.id, options };
  // An answer kept from an earlier visit would lack what was typed during it.
  const resolution = useCall('getResolution', subject, { gcTime: 0 });
  useEffect(() => () => refresh(['getResolutionStatus']), []);
  const title = `Resolve conflicts: ${series.subject}`;
  return (
    <DialogFrame title={title} size="screen" holdsInput>
      <TitleBar title={title} />
      {resolution.data ? (
        <Resolver subject={subject} resolution={resolution.data} />
      ) : (
        <Pending query={resolution} doing="Merging" />
      )}
    </DialogFrame>
  );
}
