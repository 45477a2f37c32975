import { Menu, shell, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../shared/api/desktop';
import { logPath } from '../platform/log';

const separator: Item = { type: 'separator' };

export function installMenu(home: string, send: (command: MenuCommand) => void): void {
  const onMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    id: command,
    label,
    accelerator,
    click: () => send(command),
  });

  const menus: Item[] = [
    {
      label: '&File',
      submenu: [
        item('Add Account…', 'add-account'),
        item('Open Mailbox…', 'open-mailbox', 'CmdOrCtrl+O'),
        item('Open Link…', 'open-link', 'CmdOrCtrl+L'),
        item('Add Repository…', 'add-repository'),
        separator,
        item('Sync Now', 'sync', 'CmdOrCtrl+R'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('Search', 'search'),
        item('Command Palette', 'palette'),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Series',
      submenu: [
        item('Apply Series', 'apply'),
        item('Undo Landing', 'undo-landing'),
        item('History', 'history'),
        separator,
        item('Compose a Series…', 'compose', 'CmdOrCtrl+N'),
      ],
    },
    {
      role: 'help',
      submenu: [
        item('Keys', 'keys'),
        item('Try the Demo', 'try-demo'),
        { label: 'Show Log File', click: () => shell.showItemInFolder(logPath(home)) },
        { role: 'about' },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(onMac ? [{ role: 'appMenu' }, ...menus] : menus));
}
