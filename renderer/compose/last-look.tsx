// What every way out shows first: the outcome of the self-check, and the account to use.
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Account } from '../../shared/api/accounts';
import type { Draft, DraftPreview } from '../../shared/api/compose';
import { problemOf } from '../../shared/problem';
import { createRememberedStore } from '../app/remembered';
import { update, useStore } from '../app/store';
import { Spinner } from '../controls/button';
import { Checkbox, SelectField } from '../controls/fields';
import { Notice, ProblemNotice } from '../controls/notice';
import { call, useCall } from '../service/calls';
import { saved } from './edits';

interface LastLook {
  /** As it was when the dialog opened: it does not change under the user's eyes. */
  preview: DraftPreview | undefined;
  passed: boolean;
  acceptAltered: boolean;
  report: ReactNode;
  lookAgain: () => void;
}

export function useLastLook({ id: draftId, status, text }: Draft): LastLook {
  const [acceptAltered, setAccepted] = useState(false);
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['lastLook', { draftId }],
    gcTime: 0,
    staleTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    async queryFn() {
      await saved(draftId);
      const preview = await call('previewDraft', { draftId, index: 0 });
      return { preview, findings: status === 'editing' ? await call('checkDraft', { draftId }) : [] };
    },
  });
  const ready = data && !error && !isFetching ? data : undefined;
  const altered = ready?.findings.some((finding) => finding.altered) ?? false;
  const hasPatches = text.kind === 'series' || text.patch.trim() !== '';
  const report = error ? (
    <ProblemNotice problem={problemOf(error)} />
  ) : !ready ? (
    <p className="row faint" role="status">
      <Spinner /> Checking the mail…
    </p>
  ) : (
    <>
      {hasPatches && !altered && status === 'editing' && (
        <Notice tone="good">
          <strong>Self-check passed.</strong> Applied in memory, these bytes give the trees of your commits.
        </Notice>
      )}
      {[...ready.preview.warnings, ...ready.findings].map((problem, index) => (
        <ProblemNotice key={index} tone="caution" problem={problem} />
      ))}
      {altered && (
        <Checkbox checked={acceptAltered} onChange={setAccepted}>
          The trees are right: go on as it is
        </Checkbox>
      )}
    </>
  );
  const passed = ready !== undefined && (!altered || acceptAltered);
  return { preview: ready?.preview, passed, acceptAltered, report, lookAgain: () => void refetch() };
}

/** Null until the user chooses; empty for no account. */
const lastChoice = createRememberedStore<{ accountId: string | null }>('outgoing', { accountId: null });

/** The one chosen last, else the one that logs in with the sender's address, else the first. */
export function useAccount(preview: DraftPreview | undefined, optional: boolean): Account | undefined {
  const accounts = useCall('listAccounts', {}).data?.accounts ?? [];
  const { accountId } = useStore(lastChoice);
  if (optional && accountId === '') return undefined;
  return (
    accounts.find(({ id }) => id === accountId) ??
    accounts.find(({ server }) => server.user.toLowerCase() === preview?.from.email.toLowerCase()) ??
    accounts[0]
  );
}

export function AccountField({
  label,
  account,
  none,
}: {
  label: string;
  account: Account | undefined;
  none?: string;
}): ReactNode {
  const options =
    useCall('listAccounts', {}).data?.accounts.map(({ id, name }): [string, string] => [id, name]) ?? [];
  if (options.length === 0) return null;
  return (
    <SelectField
      autoFocus={none === undefined}
      label={label}
      value={account?.id ?? ''}
      options={none === undefined ? options : [...options, ['', none]]}
      onChange={(accountId) => update(lastChoice, { accountId })}
    />
  );
}
