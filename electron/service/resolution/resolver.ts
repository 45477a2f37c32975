// The planner thread's share of resolving conflicts. Each call names its repository by folder.
import type { SeriesState } from '../../../shared/api/inbox';
import type { Answer } from '../../../shared/api/resolution';
import type { Repository } from '../../git/repository';
import { inRepository, type InRepository } from '../landing/in-repository';
import { land } from '../landing/land';
import type { Planner } from '../landing/planner';
import type { LandingRequest } from '../landing/proposal';
import type { Watches } from '../landing/watch';
import { commitsBehind } from './blame';
import { followSheet } from './follow';
import { handOver } from './handover';
import { decidePatch, getResolution, proposeResolved } from './resolve';
import { changeSheet, removeSheet } from './sheet';

function saveAnswer(repository: Repository, seriesId: string, answer: Answer): void {
  changeSheet(repository, seriesId, ({ answers }) => (answers[answer.key] = answer));
}

export interface Resolver {
  getResolution: InRepository<typeof getResolution>;
  saveAnswer: InRepository<typeof saveAnswer>;
  decidePatch: InRepository<typeof decidePatch>;
  landResolved: Planner['land'];
  removeSheet: InRepository<typeof removeSheet>;
  handOver: InRepository<typeof handOver>;
  followSheet: InRepository<typeof followSheet>;
  commitsBehind: InRepository<typeof commitsBehind>;
}

export function createResolver(watches: Watches): Resolver {
  return {
    getResolution: inRepository(getResolution),
    saveAnswer: inRepository(saveAnswer),
    decidePatch: inRepository(decidePatch),
    landResolved: inRepository((repository, request: LandingRequest, earlierState: SeriesState | null) =>
      watches.over(request.series.id, async (watch) =>
        land(repository, request, await proposeResolved(repository, request, watch), earlierState, watch),
      ),
    ),
    removeSheet: inRepository(removeSheet),
    handOver: inRepository(handOver),
    followSheet: inRepository(followSheet),
    commitsBehind: inRepository(commitsBehind),
  };
}
