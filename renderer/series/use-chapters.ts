import { useMemo, useState } from 'react';
import type { ThreadReply } from '../../shared/api/inbox';
import type { ByteString } from '../../shared/bytes';
import { preferences } from '../app/preferences';
import { useStore } from '../app/store';
import { readDiff, type Diff } from '../diff/model';
import { useLandingOptions } from '../landing/options';
import { placeReplies } from '../replies/placing';
import { useOpenSeries } from './open-series';
import type { Chapter } from './outline';

/** The patches read and the replies placed. The diff shown is the one that lands. */
export function useChapters(): { chapters: Chapter[]; coverReplies: ThreadReply[] } {
  const { series, preview } = useOpenSeries();
  const { patches, replies } = series;
  const { repliesInDiff } = useStore(preferences);
  const previews = preview?.patches;
  const { directory, paths } = useLandingOptions(series.id);
  // Ticking a trailer renews the patches, but not their diffs.
  const [diffs] = useState(() => new Map<ByteString, { altered: string; diff: Diff }>());
  return useMemo(() => {
    const tried = new Map(previews?.map((previewed) => [previewed.patchId, previewed]));
    const threads = new Map<string | null, ThreadReply[]>(patches.map(({ id }) => [id, []]));
    const coverReplies: ThreadReply[] = [];
    for (const reply of replies) (threads.get(reply.patchId) ?? coverReplies).push(reply);
    const chapters = patches.map((patch) => {
      const { repairedPatch, mendedLines = [], whitespaceRules = [] } = tried.get(patch.id) ?? {};
      const bytes = repairedPatch ?? patch.patch;
      const alterations = { directory, paths, mendedLines, whitespaceRules };
      const altered = JSON.stringify(alterations);
      const known = diffs.get(bytes);
      const diff = known?.altered === altered ? known.diff : readDiff(bytes, alterations);
      diffs.set(bytes, { altered, diff });
      const thread = threads.get(patch.id) ?? [];
      return { patch, diff, replies: thread, placement: placeReplies(diff, repliesInDiff ? thread : []) };
    });
    return { chapters, coverReplies };
  }, [patches, replies, previews, directory, paths, diffs, repliesInDiff]);
}
