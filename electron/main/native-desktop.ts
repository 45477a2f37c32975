import { dialog, Notification, shell, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { NativeDesktop } from '../service/desktop';
import { bringForward } from './window';

const DIALOGS = {
  'mail-files': {
    title: 'Open mailbox',
    properties: ['openFile', 'multiSelections'],
    // Mailboxes often have no extension, so every file is offered first.
    filters: [
      { name: 'All files', extensions: ['*'] },
      { name: 'Mail and patches', extensions: ['mbox', 'mbx', 'gz', 'eml', 'patch'] },
    ],
  },
  folder: { title: 'Choose a folder', properties: ['openDirectory'] },
} satisfies Record<string, OpenDialogOptions>;

export function nativeDesktop(window: () => BrowserWindow | null): NativeDesktop {
  return {
    async choosePaths(kind) {
      const parent = window();
      return parent ? (await dialog.showOpenDialog(parent, DIALOGS[kind])).filePaths : [];
    },
    openExternal: (url) => shell.openExternal(url),
  };
}

/** A window in front shows its own notice. */
export function announceRevision(window: BrowserWindow, subject: string, version: number): void {
  if (window.isFocused() || !Notification.isSupported()) return;
  // Linux notification servers read markup in the body, but not in the title.
  const notice = new Notification({ title: subject, body: `Revision ${version} has arrived.`, silent: true });
  notice.on('click', () => bringForward(window));
  notice.show();
}
