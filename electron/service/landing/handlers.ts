import type { Handlers } from '../../../shared/api/call';
import type { Landing, landingCalls, LandingOptions, LandingPreview } from '../../../shared/api/landing';
import { Refusal } from '../../../shared/problem';
import type { StoredRepository } from '../../store/repositories';
import type { Context } from '../context';
import { repositoryWithId } from '../repositories/routing';
import type { Desk } from './desk';
import { landingOf } from './records';
import { stateOf } from './series-state';

export function landingHandlers(context: Context, desk: Desk): Handlers<typeof landingCalls> {
  const { read } = context.store;
  const { planner, findHome, requireHome, recover, requestFor, move } = desk;

  async function preview(
    home: StoredRepository,
    seriesId: string,
    options: LandingOptions,
  ): Promise<LandingPreview> {
    // What stops a recovery must not hide the series. A landing reports it.
    await recover(home).catch(() => undefined);
    const request = await requestFor(home, seriesId, options);
    const [planned, standing] = await Promise.all([
      planner.preview(home.path, request),
      planner.standing(home.path, [seriesId, request.series.id]),
    ]);

    return { ...planned, repositoryId: home.id, landing: standing ? landingOf(standing, home.id) : null };
  }

  async function landingsIn({ id, path }: StoredRepository): Promise<Landing[]> {
    // A repository that has gone away shows its problem in the list of repositories.
    return (await planner.history(path).catch(() => [])).map((record) => landingOf(record, id));
  }

  return {
    async previewLanding({ seriesId, options }) {
      const home = await findHome(seriesId);
      return home && preview(home, seriesId, options);
    },

    async applySeries({ seriesId, options }) {
      const home = await requireHome(seriesId);
      return move(home, async () =>
        planner.land(home.path, await requestFor(home, seriesId, options), await stateOf(context, seriesId)),
      );
    },

    cancelLanding: ({ seriesId }) => planner.cancel(seriesId),

    async undoLanding({ repositoryId, landingId }) {
      const home = repositoryWithId(await read.repositories(), repositoryId);
      await move(home, () => planner.undo(home.path, landingId));
    },

    async listLandings() {
      const landings = (await Promise.all((await read.repositories()).map(landingsIn))).flat();
      // Work trees of one repository share a history.
      return [...new Map(landings.map((landing) => [landing.id, landing])).values()].sort(
        (a, b) => b.landedAt - a.landedAt,
      );
    },

    async mergeLanding({ repositoryId, landingId }) {
      const home = repositoryWithId(await read.repositories(), repositoryId);
      const landing = (await planner.history(home.path)).find(
        ({ id, undone }) => id === landingId && !undone,
      );
      if (!landing)
        throw new Refusal({
          code: 'unknown-landing',
          message: 'That landing has been undone.',
          next: 'Land the series again.',
        });
      const { cover } = await read.prepareSeries(landing.seriesId, {});
      return move(home, () =>
        planner.merge(home.path, { landing, into: home.branch, message: cover?.message ?? null }),
      );
    },

    async getPreimage({ seriesId, patchId, path }) {
      const home = await findHome(seriesId);
      return (
        home &&
        planner.preimage(home.path, {
          branch: home.branch,
          series: await read.prepareSeries(seriesId, {}),
          patchId,
          path,
        })
      );
    },

    async getRangeDiff({ fromId, toId }) {
      const revisions = await Promise.all(
        [fromId, toId].map((id) => read.prepareSeries(id, { reviews: 'none' })),
      );
      return planner.rangeDiff(revisions);
    },
  };
}
