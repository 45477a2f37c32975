import type { SeriesState } from '../../../shared/api/inbox';
import type { Context } from '../context';
import { announceSeries } from './changes';

export async function setState(context: Context, seriesIds: string[], state: SeriesState): Promise<void> {
  announceSeries(context, await context.store.write.setState(seriesIds, state));
}
