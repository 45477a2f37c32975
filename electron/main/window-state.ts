import { screen, type BrowserWindow, type Rectangle } from 'electron';
import fs from 'node:fs';

type SavedState = Rectangle & { maximized: boolean };

export type WindowState = Partial<SavedState>;

function isOnScreen({ x, y, width }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x + width > area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height,
    );
}

/** A file that is missing or unreadable, or that names a screen no longer there, gives the default. */
export function readWindowState(file: string): WindowState {
  try {
    const { x, y, width, height, maximized } = JSON.parse(fs.readFileSync(file, 'utf8')) as SavedState;
    const bounds = { x, y, width, height };
    const sound = Object.values(bounds).every(Number.isSafeInteger) && width > 0 && height > 0;
    if (sound && isOnScreen(bounds)) return { ...bounds, maximized };
  } catch {
    // The default follows.
  }
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  return { width: Math.min(1440, width), height: Math.min(900, height) };
}

export function rememberWindowState(window: BrowserWindow, file: string): void {
  window.on('close', () => {
    const state = { ...window.getNormalBounds(), maximized: window.isMaximized() };
    try {
      fs.writeFileSync(file, JSON.stringify(state));
    } catch {
      // A full disk must not keep the window from closing.
    }
  });
}
