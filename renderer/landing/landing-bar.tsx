import {
  ArrowDown,
  ChevronDown,
  GitBranch,
  GitMerge,
  MessageSquareReply,
  SlidersHorizontal,
  Undo2,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { describeProgress } from '../../shared/landing-progress';
import type { Problem } from '../../shared/problem';
import { useCommand } from '../commands/registry';
import { CheckoutNotice, ResolveButton } from '../conflicts/entry';
import { Button, IconButton, Spinner } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { CommandItem, Menu } from '../controls/menu';
import { ProblemNotice } from '../controls/notice';
import { useRepositoryOf } from '../repositories/repository-of';
import { useOpenSeries } from '../series/open-series';
import { refresh } from '../service/freshness';
import { canCancel, cancelWork, useActivity } from './activity';
import { headlineOf } from './headline';
import { HookOutput } from './hook-output';
import './landing.css';
import { BaseNotice, OptionsInUse, Warnings } from './notices';
import { setLandingOptions, useLandingOptions } from './options';
import { OptionsDialog } from './options-dialog';
import { useBaseSearch } from './use-base-search';
import { toneOf, useLanding } from './use-landing';
import { isLandable, suggestBranch } from './wording';

/** What can be done about a conflict, short of resolving it. */
function OtherWays({ canFindBase }: { canFindBase: boolean }): ReactNode {
  return (
    <Menu
      trigger={
        <Button>
          Other ways
          <ChevronDown aria-hidden />
        </Button>
      }
    >
      {canFindBase && <CommandItem command="find-base" icon={GitBranch} />}
      <CommandItem command="ask-rebase" icon={MessageSquareReply} />
    </Menu>
  );
}

/** `outdated` is set while the preview on screen does not yet show the latest choices. */
export function LandingBar({ outdated, failure }: { outdated: boolean; failure: Problem | null }): ReactNode {
  const open = useOpenSeries();
  const { series, preview } = open;
  const repository = useRepositoryOf(series.listId);
  const options = useLandingOptions(series.id);
  const { start, problem, dismissProblem } = useLanding(series.id, series.subject);
  const activity = useActivity(series.id);
  const { doing } = activity;
  const search = useBaseSearch(series.id, options, outdated && !doing);
  const progress = activity.progress ?? search?.progress;
  const cancel = search?.cancel ?? (canCancel(activity) && (() => cancelWork(series.id)));

  const landing = preview?.landing;
  const onOwnBranch = repository && landing?.kind === 'new-branch';
  const landable = preview && !onOwnBranch && isLandable(series, preview);
  const canApply = landable && !preview.obstacle && !outdated;
  const suggestedBranch = suggestBranch(series, repository?.branches ?? []);

  useCommand('apply', canApply && !doing && (() => start({ kind: 'apply', options })));
  useCommand('cancel-landing', cancel);
  useCommand('undo-landing', landing && !doing && (() => start({ kind: 'undo', landing })));
  useCommand('merge-landing', onOwnBranch && !doing && (() => start({ kind: 'merge', landing })));
  useCommand(
    'find-base',
    repository &&
      !landing &&
      (() => setLandingOptions(series.id, { newBranch: suggestedBranch, ...options, base: 'auto' })),
  );
  useCommand(
    'landing-options',
    repository &&
      (() =>
        showDialog(
          <OptionsDialog
            seriesId={series.id}
            target={repository.branch}
            suggestedBranch={suggestedBranch}
            configured={preview?.configured}
          />,
        )),
  );

  // A preview that is made while the landing ends finds its new branch taken.
  const failed = doing ? null : failure;
  const { icon: Icon, tone, title, detail } = headlineOf(open, failed, outdated ? {} : options);
  const obstacle = failed ?? (landable && !doing ? preview.obstacle : null);
  const conflicted = preview?.verdict === 'conflicts' && !landing;
  const offersApply = preview !== null && (!landing || landable || doing === 'apply');
  return (
    <div className="landing" data-tone={tone}>
      <div className="landing-bar row">
        {Icon && !(outdated && preview) && !search ? <Icon aria-hidden /> : <Spinner />}
        <div className="grow" role="status">
          <p className="landing-title clip">{title}</p>
          <p className="landing-detail clip" title={detail}>
            {progress ? describeProgress(progress) : detail}
          </p>
        </div>

        {cancel && <Button command="cancel-landing">Cancel</Button>}
        {(preview ?? series).verdict === 'superseded' && !landing && (
          <Button command="latest-revision">Open the latest</Button>
        )}
        {preview === null && (
          <Button variant={series.verdict === 'superseded' ? 'plain' : 'primary'} command="add-repository">
            Choose repository…
          </Button>
        )}
        {landing && <Button command="thank">Say thanks</Button>}
        {landing && (
          <Button icon={Undo2} command="undo-landing" isPending={doing === 'undo'}>
            Undo
          </Button>
        )}
        {onOwnBranch && (
          <Button variant="primary" icon={GitMerge} command="merge-landing" isPending={doing === 'merge'}>
            Merge into {repository.branch}
          </Button>
        )}
        {landing && !offersApply && !onOwnBranch && (
          <Button icon={ArrowDown} command="next-series">
            Next series
          </Button>
        )}
        {offersApply && (
          <IconButton label="Landing options" icon={SlidersHorizontal} command="landing-options" />
        )}
        {conflicted && !progress && <OtherWays canFindBase={options.base === undefined} />}
        {conflicted && !progress && <ResolveButton series={series} options={options} />}
        {offersApply && !conflicted && (
          <Button
            variant="primary"
            command="apply"
            isDisabled={!canApply && doing !== 'apply'}
            isPending={doing === 'apply'}
          >
            Apply series
          </Button>
        )}
      </div>
      <OptionsInUse seriesId={series.id} />
      {problem && problem.message !== obstacle?.message && (
        <ProblemNotice
          problem={problem}
          tone={toneOf(problem)}
          actions={
            <Button variant="link" onPress={dismissProblem}>
              Dismiss
            </Button>
          }
        />
      )}
      {obstacle && (
        <ProblemNotice
          problem={obstacle}
          tone={failed ? 'bad' : 'caution'}
          actions={
            <Button variant="link" onPress={() => refresh(['previewLanding'])}>
              Check again
            </Button>
          }
        />
      )}
      <HookOutput seriesId={series.id} />
      {preview && <CheckoutNotice seriesId={series.id} />}
      {preview && !landing && <BaseNotice preview={preview} />}
      {landable && <Warnings />}
    </div>
  );
}
