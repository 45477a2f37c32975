import {
  ArrowDown,
  ChevronDown,
  CircleAlert,
  CircleCheck,
  FolderGit2,
  GitBranch,
  GitMerge,
  MessageSquareReply,
  SlidersHorizontal,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Landing, LandingPreview } from '../../shared/api/landing';
import { describeProgress } from '../../shared/landing-progress';
import type { Problem } from '../../shared/problem';
import { useCommand } from '../commands/registry';
import { CheckoutNotice, ResolveButton } from '../conflicts/entry';
import { Button, IconButton, Spinner } from '../controls/button';
import { showDialog } from '../controls/dialog';
import { CommandItem, Menu } from '../controls/menu';
import { Notice, ProblemNotice, Tag, type Tone } from '../controls/notice';
import { formatMoment } from '../format/time';
import { count, formatRanges } from '../format/words';
import { VERDICTS } from '../inbox/verdict';
import { useRepositoryOf } from '../repositories/repository-of';
import { notesOn } from '../series/notes';
import { useOpenSeries, type OpenSeries } from '../series/open-series';
import { refresh } from '../service/freshness';
import { canCancel, cancelWork, useActivity } from './activity';
import { HookOutput } from './hook-output';
import './landing.css';
import { setLandingOptions, useLandingOptions } from './options';
import { OptionsDialog } from './options-dialog';
import { useBaseSearch } from './use-base-search';
import { useLanding } from './use-landing';
import {
  describeMissing,
  describeOptions,
  describePreview,
  describeSuccessor,
  isLandable,
  suggestBranch,
} from './wording';

interface Headline {
  /** Null while something is awaited. */
  icon: LucideIcon | null;
  tone: Tone;
  title: string;
  detail: string;
}

function landedHeadline({ commits, branch, landedAt }: Landing): Headline {
  return {
    icon: CircleCheck,
    tone: 'good',
    title: `Landed on ${branch}`,
    detail: `${count(commits.length, 'commit')}, ${formatMoment(landedAt)}`,
  };
}

function headlineOf(
  { series, preview }: OpenSeries,
  failure: Problem | null,
  options: LandingOptions,
): Headline {
  if (failure)
    return {
      icon: CircleAlert,
      tone: 'bad',
      title: 'Could not be tried',
      detail: 'Nothing has been changed.',
    };
  if (preview?.landing) return landedHeadline(preview.landing);
  if (preview) return { ...VERDICTS[preview.verdict], ...describePreview(series, preview, options) };
  if (series.missing.length > 0)
    return { ...VERDICTS.incomplete, title: 'Incomplete', detail: describeMissing(series) };
  if (series.verdict === 'superseded' && preview === null)
    return {
      ...VERDICTS.superseded,
      title: describeSuccessor(series),
      detail: 'A later revision has arrived.',
    };
  if (preview === undefined)
    return {
      icon: null,
      tone: 'neutral',
      title: 'Trying the series…',
      detail: 'Your checkout is not touched.',
    };
  return {
    icon: FolderGit2,
    tone: 'neutral',
    title: 'No repository for this list',
    detail: 'Choose one to see whether this series applies.',
  };
}

/** Stays in sight, since the warnings themselves may be far down the page. */
function Warnings(): ReactNode {
  const open = useOpenSeries();
  const warned = open.series.patches.filter(
    (patch) =>
      !open.series.choices.skipped.includes(patch.id) &&
      notesOn(open, patch).some(({ kind }) => kind === 'warning'),
  );
  if (warned.length === 0 || open.series.patches.length === 1) return null;
  return (
    <Notice tone="caution">
      Before you apply this, read the warnings on {warned.length === 1 ? 'patch' : 'patches'}{' '}
      {formatRanges(warned.map(({ number }) => number))}.
    </Notice>
  );
}

function BaseNotice({ preview: { base, verdict } }: { preview: LandingPreview }): ReactNode {
  if (!base || base.foundBy === 'given' || base.foreignCommits === 0 || verdict === 'applied') return null;
  return (
    <Notice tone="caution">
      That base has {count(base.foreignCommits, 'commit')} that your branch lacks, which a merge would bring
      along.
    </Notice>
  );
}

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
  const chosen = describeOptions(options);
  const conflicted = preview?.verdict === 'conflicts' && !landing;
  const offersApply = preview !== null && (!landing || landable || doing === 'apply');
  return (
    <div className="landing" data-tone={tone}>
      <div className="landing-bar row">
        {Icon && !outdated ? <Icon aria-hidden /> : <Spinner />}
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
          <Button variant="primary" command="add-repository">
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
      {chosen.length > 0 && (
        <div className="landing-options row" role="group" aria-label="Options in use">
          {chosen.map((option, index) => (
            <Tag key={index} tone="accent">
              {option}
            </Tag>
          ))}
          <Button variant="link" onPress={() => setLandingOptions(series.id, {})}>
            Reset options
          </Button>
        </div>
      )}
      {problem && problem.message !== obstacle?.message && (
        <ProblemNotice
          problem={problem}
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
