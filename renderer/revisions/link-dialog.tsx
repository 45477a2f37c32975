import { keepPreviousData } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { SeriesDetail } from '../../shared/api/inbox';
import { Picker } from '../controls/picker';
import { attempt, showToast } from '../controls/toasts';
import { formatAge } from '../format/time';
import { call, useCall } from '../service/calls';

export function LinkRevisionDialog({ series }: { series: SeriesDetail }): ReactNode {
  const [text, setText] = useState(`from:${series.author.email} `);
  const found = useCall(
    'listSeries',
    { listId: null, query: text, offset: 0, limit: 100 },
    { placeholderData: keepPreviousData },
  );
  const link = (otherId: string): Promise<void> =>
    call('linkRevisions', { seriesId: series.id, otherId }).then(() =>
      showToast({ text: 'Linked as revisions of one series.' }),
    );
  const choices = (found.data?.rows ?? [])
    .filter((row) => !series.revisions.some(({ id }) => id === row.id))
    .map(({ id, subject, version, postedAt }) => ({
      id,
      label: subject,
      detail: `v${version}, ${formatAge(postedAt)}`,
      choose: () => attempt(link(id)),
    }));
  return (
    <Picker
      title="Link to another revision"
      placeholder="Search for the other revision"
      choices={choices}
      search={{ text, onChange: setText }}
    />
  );
}
