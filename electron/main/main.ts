import { app, dialog, ipcMain, type BrowserWindow } from 'electron';
import path from 'node:path';
import { CALL_CHANNEL } from '../../shared/api/channels';
import { problemOf } from '../../shared/problem';
import { fail } from '../../shared/result';
import { dataHome } from '../platform/locations';
import { logFailure } from '../platform/log';
import { absoluteSource } from '../platform/source-arguments';
import { confineSession, confineWindows, isFromWindow } from './confinement';
import { installMenu } from './menu';
import { serviceThread, tellWindow } from './service-thread';
import { bringForward, createWindow } from './window';

const home = dataHome();
let window: BrowserWindow | null = null;
const service = serviceThread(() => window, takeStartSources);
/** Sources wait here until the page first asks for them; after that they go to it as events. */
let waitingSources: string[] | null = sourcesInArguments();

function sourcesInArguments(): string[] {
  const operands = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  // Unpackaged, the first operand is the app itself.
  return operands.slice(process.defaultApp ? 1 : 0).map((source) => absoluteSource(source, process.cwd()));
}

function openSources(sources: string[]): void {
  if (waitingSources) waitingSources.push(...sources);
  else if (sources.length > 0) tellWindow(window, { type: 'open-sources', sources });
  if (window) bringForward(window);
}

function takeStartSources(): string[] {
  const sources = waitingSources ?? [];
  waitingSources = null;
  return sources;
}

function openWindow(): void {
  confineSession();
  installMenu(home, (command) => tellWindow(window, { type: 'menu', command }));
  const { webContents } = (window = createWindow());
  ipcMain.handle(CALL_CHANNEL, (event, name: unknown, input: unknown) => {
    if (!isFromWindow(event, webContents)) throw new Error('This call does not come from the window.');
    return service.calls.call(name, input).catch((error: unknown) => {
      logFailure(home, 'the service thread', error);
      return fail(problemOf(error));
    });
  });
}

function giveUp(error: unknown): void {
  logFailure(home, 'start', error);
  const { message, next } = problemOf(error);
  dialog.showErrorBox('Appliqué could not start', `${message}\n\n${next}`);
  app.exit(1);
}

// The lock on a single instance lives in this folder, so each APPLIQUE_HOME has its own window.
app.setPath('userData', path.join(home, 'window'));
if (app.requestSingleInstanceLock({ sources: waitingSources })) {
  service.calls.start().catch(giveUp);
  confineWindows();
  app.setAboutPanelOptions({ applicationName: 'Appliqué', applicationVersion: APPLIQUE_VERSION });
  app.on('second-instance', (_event, _argv, _cwd, data) =>
    openSources((data as { sources: string[] }).sources),
  );
  app.on('open-file', (event, file) => {
    event.preventDefault();
    openSources([file]);
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.calls.close().finally(() => app.exit(0));
  });
  process.on('unhandledRejection', (error) => logFailure(home, 'background work', error));
  app.whenReady().then(openWindow).catch(giveUp);
} else {
  app.quit();
}
