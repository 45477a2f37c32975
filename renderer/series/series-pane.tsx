import { keepPreviousData, useMutation } from '@tanstack/react-query';
import { MailOpen } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { SeriesChoices, SeriesDetail } from '../../shared/api/inbox';
import { problemOf } from '../../shared/problem';
import { openSeries } from '../app/place';
import { Shortcut } from '../commands/shortcut';
import { UnsentReplies } from '../compose/reply-actions';
import { Button } from '../controls/button';
import { Blank, Pending } from '../controls/notice';
import { markReadSoon } from '../inbox/read-marks';
import { LandingBar } from '../landing/landing-bar';
import { useLandingOptions } from '../landing/options';
import { call, useCall } from '../service/calls';
import { refetchNow } from '../service/freshness';
import { OpenSeriesContext } from './open-series';
import { Reader } from './reader';
import { SeriesHeader } from './series-header';
import './series.css';

/** A held-down "j" passes a series sooner than this, and it is then not tried. */
const SETTLE_MS = 60;

function useSettled(): boolean {
  const [settled, setSettled] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(true), SETTLE_MS);
    return () => clearTimeout(timer);
  }, []);
  return settled;
}

/** Marks the series read once it has been looked at, and returns the replies that were new. */
function useReading({ id, replies }: SeriesDetail): ReadonlySet<string> {
  const [fresh, setFresh] = useState<ReadonlySet<string>>(new Set());

  const arrived = replies.filter(({ unread, messageId }) => unread && !fresh.has(messageId));
  if (arrived.length > 0) setFresh(new Set([...fresh, ...arrived.map(({ messageId }) => messageId)]));
  useEffect(() => markReadSoon(id), [id]);
  return fresh;
}

async function saveChoices(seriesId: string, choices: SeriesChoices): Promise<void> {
  try {
    await call('setChoices', { seriesId, choices });
  } finally {
    await Promise.all([refetchNow('getSeries', seriesId), refetchNow('previewLanding', seriesId)]);
  }
}

function Series({ stored }: { stored: SeriesDetail }): ReactNode {
  const seriesId = stored.id;
  const options = useLandingOptions(seriesId);
  const previewing = useCall(
    'previewLanding',
    { seriesId, options },
    { placeholderData: keepPreviousData, staleTime: 0, enabled: useSettled() },
  );
  const saving = useMutation({
    mutationFn: (choices: SeriesChoices) => saveChoices(seriesId, choices),
    scope: { id: seriesId },
  });
  const fresh = useReading(stored);
  const preview = previewing.error ? undefined : previewing.data;
  // A box is ticked at once, and the next choice builds on it, though the service has yet to answer.
  const choices = saving.isPending ? saving.variables : stored.choices;
  const { mutateAsync: save } = saving;

  const open = useMemo(() => {
    const previews = new Map(preview?.patches.map((patch) => [patch.patchId, patch]));
    return {
      series: { ...stored, choices },
      preview,
      previewOf: (patchId: string) => previews.get(patchId),
      fresh,
      choose: (change: Partial<SeriesChoices>) => save({ ...choices, ...change }),
    };
  }, [stored, choices, preview, fresh, save]);

  return (
    <OpenSeriesContext value={open}>
      <SeriesHeader />
      <LandingBar
        outdated={previewing.isPlaceholderData || !previewing.isFetchedAfterMount || saving.isPending}
        failure={previewing.error && problemOf(previewing.error)}
      />
      <Reader />
      <UnsentReplies />
    </OpenSeriesContext>
  );
}

function ChosenSeries({ seriesId }: { seriesId: string }): ReactNode {
  const query = useCall('getSeries', { seriesId });
  // A series gets a new id when its cover letter arrives late.
  const currentId = query.data?.id ?? seriesId;
  useEffect(() => {
    if (currentId !== seriesId) openSeries(currentId);
  }, [currentId, seriesId]);
  if (query.data && !query.error) return <Series stored={query.data} />;
  return (
    <Pending
      query={query}
      doing="Opening the series"
      actions={<Button onPress={() => openSeries(null)}>Back to the list</Button>}
    />
  );
}

export function SeriesPane({ seriesId }: { seriesId: string | null }): ReactNode {
  if (seriesId !== null) return <ChosenSeries seriesId={seriesId} />;
  return (
    <Blank icon={MailOpen} title="Choose a series to read it">
      <span className="key-hints">
        <Shortcut command="next-series" /> next series
        <Shortcut command="search" /> search
        <Shortcut command="palette" /> all commands
        <Shortcut command="keys" /> all keys
      </span>
    </Blank>
  );
}
