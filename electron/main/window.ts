import { app, BrowserWindow, Menu, nativeTheme } from 'electron';
import path from 'node:path';
import { bundlePath } from '../platform/locations';
import { WINDOW_URL } from './confinement';
import { readWindowState, rememberWindowState } from './window-state';

export function createWindow(): BrowserWindow {
  const stateFile = path.join(app.getPath('userData'), 'window.json');
  const { maximized, ...bounds } = readWindowState(stateFile);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 900,
    minHeight: 560,
    title: 'Appliqué',
    icon: bundlePath('icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: bundlePath('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  rememberWindowState(window, stateFile);
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    if (isEditable || selectionText)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  void window.loadURL(WINDOW_URL);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
}
