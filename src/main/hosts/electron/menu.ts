import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import { SCREENS } from '../../../common/screens.ts';
import type { DialogName, MenuCommand } from './bridge.ts';

export interface MenuActions {
  tellPage(command: MenuCommand): void;
  newWorkspace(): void;
  chooseWorkspace(): void;
  openWorkspace(file: string): void;
  showLogFile(): void;
  explainCommandLine(): void;
}

export function menuTemplate(actions: MenuActions, recentWorkspaces: readonly string[]): MenuItem[] {
  const separator: MenuItem = { type: 'separator' };
  const isMac = process.platform === 'darwin';
  const opens = (dialog: DialogName) => (): void => actions.tellPage({ dialog });
  // A single ampersand would mark a mnemonic.
  const recent = recentWorkspaces.map((file) => ({
    label: file.replaceAll('&', '&&'),
    click: () => actions.openWorkspace(file),
  }));
  const screens = SCREENS.map(({ id, label, digit }) => ({
    label,
    accelerator: digit === null ? undefined : `CmdOrCtrl+${digit}`,
    click: () => actions.tellPage({ screen: id }),
  }));
  const menus: MenuItem[] = [
    {
      label: '&File',
      submenu: [
        { label: 'New Workspace…', accelerator: 'CmdOrCtrl+N', click: actions.newWorkspace },
        { label: 'Open Workspace…', accelerator: 'CmdOrCtrl+O', click: actions.chooseWorkspace },
        { label: 'Open Recent', submenu: recent },
        { label: 'Back Up or Restore…', click: opens('backup') },
        separator,
        { label: 'Import Market Data…', accelerator: 'CmdOrCtrl+I', click: opens('import-market') },
        { label: 'Import Book…', accelerator: 'CmdOrCtrl+B', click: opens('import-book') },
        { label: 'Validate…', accelerator: 'CmdOrCtrl+Enter', click: opens('validate') },
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...screens,
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom', accelerator: 'CmdOrCtrl+Alt+0' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Command Line…', click: actions.explainCommandLine },
        { label: 'Show Log File', click: actions.showLogFile },
        { role: 'about' },
      ],
    },
  ];
  return isMac ? [{ role: 'appMenu' }, ...menus] : menus;
}
