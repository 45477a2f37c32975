import type { Handlers } from '../../../shared/api/call';
import type { resolutionCalls } from '../../../shared/api/resolution';
import type { Context } from '../context';
import type { Desk } from '../landing/desk';
import { followLanding, stateOf } from '../landing/series-state';

export function resolutionHandlers(
  context: Context,
  { planner, findHome, requireHome, requestFor, move }: Desk,
): Handlers<typeof resolutionCalls> {
  return {
    async getResolutionStatus({ seriesId }) {
      const home = await findHome(seriesId);
      if (!home) return { kind: 'none' };
      const { status, landed } = await planner.followSheet(home.path, seriesId);
      if (landed) await followLanding(context, landed);
      return status;
    },

    async getResolution({ seriesId, options }) {
      const home = await requireHome(seriesId);
      return planner.getResolution(home.path, await requestFor(home, seriesId, options));
    },

    saveAnswer: async ({ seriesId, answer }) =>
      planner.saveAnswer((await requireHome(seriesId)).path, seriesId, answer),

    async decidePatch({ seriesId, options, patchId, decision }) {
      const home = await requireHome(seriesId);
      return planner.decidePatch(home.path, await requestFor(home, seriesId, options), patchId, decision);
    },

    async landResolution({ seriesId, options }) {
      const home = await requireHome(seriesId);
      const request = await requestFor(home, seriesId, options);
      return move(home, async () =>
        planner.landResolved(home.path, request, await stateOf(context, seriesId)),
      );
    },

    abortResolution: async ({ seriesId }) =>
      planner.removeSheet((await requireHome(seriesId)).path, seriesId),

    async resolveInCheckout({ seriesId, options }) {
      const home = await requireHome(seriesId);
      await planner
        .handOver(home.path, await requestFor(home, seriesId, options), await stateOf(context, seriesId))
        .finally(() => context.emit({ type: 'repositories-changed' }));
    },

    async getLineHistory(query) {
      const home = await requireHome(query.seriesId);
      return planner.commitsBehind(home.path, home.branch, query);
    },
  };
}
