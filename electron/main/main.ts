import { app, dialog, ipcMain, type BrowserWindow } from 'electron';
import path from 'node:path';
import { CALL_CHANNEL, EVENT_CHANNEL } from '../../shared/api/channels';
import { problemOf } from '../../shared/problem';
import { dataHome } from '../platform/locations';
import { logFailure } from '../platform/log';
import { absoluteSource } from '../platform/source-arguments';
import { Context } from '../service/context';
import { openService } from '../service/service';
import { confineSession, confineWindows, isFromWindow } from './confinement';
import { systemKeychain } from './keychain';
import { installMenu } from './menu';
import { announceRevision, nativeDesktop } from './native-desktop';
import { bringForward, createWindow } from './window';

const home = dataHome();
let running: { window: BrowserWindow; context: Context } | null = null;
/** Sources wait here until the page first asks for them; after that they go to it as events. */
let waitingSources: string[] | null = sourcesInArguments();

function sourcesInArguments(): string[] {
  const operands = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  // Unpackaged, the first operand is the app itself.
  return operands.slice(process.defaultApp ? 1 : 0).map((source) => absoluteSource(source, process.cwd()));
}

function openSources(sources: string[]): void {
  if (waitingSources) waitingSources.push(...sources);
  else if (sources.length > 0) running?.context.emit({ type: 'open-sources', sources });
  if (running) bringForward(running.window);
}

function takeStartSources(): string[] {
  const sources = waitingSources ?? [];
  waitingSources = null;
  return sources;
}

function start(): void {
  confineSession();
  const context = new Context({ home, keychain: systemKeychain() });
  installMenu(context);
  const window = createWindow();
  const { webContents } = window;
  const service = openService(context, { native: nativeDesktop(window), takeStartSources });
  running = { window, context };

  ipcMain.handle(CALL_CHANNEL, (event, name: unknown, input: unknown) => {
    if (!isFromWindow(event, webContents)) throw new Error('This call does not come from the window.');
    return service(name, input);
  });
  context.listen((event) => {
    if (window.isDestroyed()) return;
    webContents.send(EVENT_CHANNEL, event);
    if (event.type === 'new-revision') announceRevision(window, event.subject, event.version);
  });
  // A landing under way is finished, and the store closed, before the process ends.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void context.close().finally(() => app.exit(0));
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
  process.on('unhandledRejection', (error) => logFailure(home, 'background work', error));
  app.whenReady().then(start).catch(giveUp);
} else {
  app.quit();
}
