// The planner thread's share of resolving conflicts. Each call names its repository by folder.
import type { SeriesState } from '../../../shared/api/inbox';
import type { Answer } from '../../../shared/api/resolution';
import type { Repository } from '../../git/repository';
import { inRepository } from '../landing/in-repository';
import { land } from '../landing/land';
import type { LandingRequest } from '../landing/proposal';
import type { LandingRecord } from '../landing/records';
import { commitsBehind } from './blame';
import { followSheet, handOver } from './handover';
import { decidePatch, getResolution, proposeResolved } from './resolve';
import { changeSheet, removeSheet } from './sheet';

function saveAnswer(repository: Repository, seriesId: string, answer: Answer): void {
  changeSheet(repository, seriesId, ({ answers }) => (answers[answer.key] = answer));
}

async function landResolved(
  repository: Repository,
  request: LandingRequest,
  earlierState: SeriesState | null,
): Promise<LandingRecord> {
  const proposal = await proposeResolved(repository, request);
  return (await land(repository, request, proposal, { earlierState, onProgress: () => undefined })).record;
}

export const resolver = {
  getResolution: inRepository(getResolution),
  saveAnswer: inRepository(saveAnswer),
  decidePatch: inRepository(decidePatch),
  landResolved: inRepository(landResolved),
  removeSheet: inRepository(removeSheet),
  handOver: inRepository(handOver),
  followSheet: inRepository(followSheet),
  commitsBehind: inRepository(commitsBehind),
};

export type Resolver = typeof resolver;
