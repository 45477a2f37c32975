import { app, type BrowserWindow } from 'electron';
import type { ServiceEvent } from '../../shared/api';
import { EVENT_CHANNEL } from '../../shared/api/channels';
import { startWorker, type RunningWorker } from '../platform/worker-calls';
import type { ServiceThread, Shell } from '../service/workers/service';
import { hasRealKeychain, systemKeychain } from './keychain';
import { announceRevision, nativeDesktop } from './native-desktop';

export function tellWindow(window: BrowserWindow | null, event: ServiceEvent): void {
  if (!window || window.isDestroyed()) return;
  window.webContents.send(EVENT_CHANNEL, event);
  if (event.type === 'new-revision') announceRevision(window, event.subject, event.version);
}

/** Needs no window yet, so the service loads while Chromium starts. */
export function serviceThread(
  window: () => BrowserWindow | null,
  takeStartSources: Shell['takeStartSources'],
): RunningWorker<ServiceThread> {
  const shell: Shell = {
    ...nativeDesktop(window),
    ...systemKeychain,
    hasKeychain: () => app.whenReady().then(hasRealKeychain),
    takeStartSources,
    emit: (event) => tellWindow(window(), event),
  };
  return startWorker<ServiceThread>('service', undefined, shell);
}
