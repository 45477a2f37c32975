import type { ImportSummary, SyncSummary } from '../../shared/api/accounts';
import { Refusal } from '../../shared/problem';
import { goTo, place } from '../app/place';
import { runCommand } from '../commands/registry';
import { showToast } from '../controls/toasts';
import { count, formatNumber } from '../format/words';
import { bridge } from '../service/bridge';
import { call } from '../service/calls';
import { refresh } from '../service/freshness';

/** A file from the browser travels whole, as base64 in one call. */
const MAX_UPLOAD_MIB = 64;

function report(summaries: ImportSummary[], open?: () => void): void {
  const sum = (field: keyof SyncSummary): number =>
    summaries.reduce((total, summary) => total + summary[field], 0);
  const [added, known, setAside] = [sum('added'), sum('known'), sum('setAside')];
  const parts = [
    added > 0 ? `Added ${count(added, 'mail')}.` : 'No new mail.',
    known > 0 && `${formatNumber(known)} already here.`,
    setAside > 0 && `${formatNumber(setAside)} set aside.`,
    added + known > 0 && summaries.every(({ seriesId }) => seriesId === null) && 'Found no patch to open.',
  ];
  showToast({
    tone: setAside > 0 ? 'caution' : 'good',
    text: parts.filter(Boolean).join(' '),
    action:
      setAside > 0
        ? { label: 'See why', run: () => runCommand('set-aside') }
        : open && { label: 'Open', run: open },
  });
}

/** Opens what was read, unless the user has turned to something else meanwhile. */
async function showImport(read: () => Promise<ImportSummary[]>): Promise<void> {
  const placeNow = (): string => JSON.stringify(place.get());
  const before = placeNow();
  const summaries = await read();
  refresh(['getOverview', 'listSeries', 'listSyncStates', 'listSetAside']);
  const seriesId = summaries.findLast((summary) => summary.seriesId !== null)?.seriesId;
  const open = seriesId ? () => goTo({ seriesId, listId: null, viewName: null, search: '' }) : undefined;
  if (placeNow() !== before) return report(summaries, open);
  open?.();
  report(summaries);
}

export async function importSources(sources: string[]): Promise<void> {
  if (sources.length > 0) await showImport(async () => [await call('importSources', { sources })]);
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = (message: string): void =>
      reject(new Refusal({ code: 'cannot-upload', message, next: 'Choose Open mailbox and type its path.' }));
    if (file.size > MAX_UPLOAD_MIB * 1024 * 1024) {
      return refuse(`${file.name} is over ${MAX_UPLOAD_MIB} MiB, too large to pass through the browser.`);
    }
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(';base64,')[1] ?? '');
    reader.onerror = () => refuse(`The browser cannot read ${file.name}, which may be a folder.`);
    reader.readAsDataURL(file);
  });
}

export async function importFiles(files: File[]): Promise<void> {
  const paths = files.flatMap((file) => bridge.pathOf(file) || []);
  if (paths.length === files.length) return importSources(paths);
  await showImport(async () => {
    const summaries: ImportSummary[] = [];
    for (const file of files)
      summaries.push(await call('importFile', { name: file.name, base64: await base64Of(file) }));
    return summaries;
  });
}
