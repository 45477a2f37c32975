import { useMemo, useState } from 'react';
import type { ThreadReply } from '../../shared/api/inbox';
import type { ByteString } from '../../shared/bytes';
import { readDiff, type Diff } from '../diff/model';
import { placeReplies } from '../replies/placing';
import { useOpenSeries } from './open-series';
import type { Chapter } from './outline';

/** The patches read and the replies placed. The diff shown is the one that lands. */
export function useChapters(): { chapters: Chapter[]; coverReplies: ThreadReply[] } {
  const { series, preview } = useOpenSeries();
  const { patches, replies } = series;
  const previews = preview?.patches;
  // Ticking a trailer renews the patches, but not their diffs.
  const [diffs] = useState(() => new Map<ByteString, Diff>());
  return useMemo(() => {
    const repaired = new Map(previews?.map(({ patchId, repairedPatch }) => [patchId, repairedPatch]));
    const threads = new Map<string | null, ThreadReply[]>(patches.map(({ id }) => [id, []]));
    const coverReplies: ThreadReply[] = [];
    for (const reply of replies) (threads.get(reply.patchId) ?? coverReplies).push(reply);
    const chapters = patches.map((patch) => {
      const bytes = repaired.get(patch.id) ?? patch.patch;
      const diff = diffs.get(bytes) ?? readDiff(bytes);
      diffs.set(bytes, diff);
      const thread = threads.get(patch.id) ?? [];
      return { patch, diff, replies: thread, placement: placeReplies(diff, thread) };
    });
    return { chapters, coverReplies };
  }, [patches, replies, previews, diffs]);
}
