import { existsSync } from 'node:fs';
import type { BrowserWindow, IpcMainEvent } from 'electron';
import { servePage } from '../../api/page-link.ts';
import { Service } from '../../api/service.ts';
import { defaultWorkspaceFile } from '../data-folder.ts';
import { logFailure, logFile, writeLog } from '../log-file.ts';
import { CHANNELS } from './bridge.ts';
import { explainCommandLine } from './command-line-help.ts';
import { Dialogs } from './dialogs.ts';
import type { ElectronModule } from './electron-module.ts';
import { utilityFork } from './fork-utility.ts';
import { type MenuActions, menuTemplate } from './menu.ts';
import { APP_URL, isOwnPage } from './security.ts';
import { loadSettings, updateSettings } from './settings.ts';
import { createWindow } from './window.ts';
import { showWork } from './work-notices.ts';

const RECENT_WORKSPACES = 8;

interface OpenWorkspace {
  service: Service;
  close(): void;
}

/** The window and the workspace that it shows. */
export class Desktop {
  readonly #electron: ElectronModule;
  readonly #threads: number | undefined;
  readonly #window: BrowserWindow;
  readonly #dialogs: Dialogs;
  #workspace: OpenWorkspace;

  constructor(electron: ElectronModule, { workspace, threads }: { workspace?: string; threads?: number }) {
    this.#electron = electron;
    this.#threads = threads;
    this.#window = createWindow(electron);
    this.#dialogs = new Dialogs(electron.dialog, this.#window);
    electron.ipcMain.handle(CHANNELS.saveFile, (event, file: unknown) =>
      isOwnPage(event) ? this.#dialogs.save(file) : 'Refused.',
    );
    this.#window.on('close', (event) => {
      if (!this.#dialogs.mayInterrupt(this.#workspace.service.activities(), 'Quit')) event.preventDefault();
    });
    this.#window.on('closed', () => this.#workspace.close());
    this.#workspace = this.#open(workspace ?? recentWorkspaces()[0] ?? defaultWorkspaceFile());
  }

  /** For a second launch, which may name a workspace. */
  bringForward(workspace?: string): void {
    if (this.#window.isMinimized()) this.#window.restore();
    this.#window.focus();
    this.#switchTo(workspace);
  }

  #switchTo(file: string | undefined): void {
    const { service, close } = this.#workspace;
    if (!file || file === service.workspaceFile || !this.#dialogs.mayInterrupt(service.activities(), 'Switch')) return;
    close();
    this.#workspace = this.#open(file);
  }

  #open(workspaceFile: string): OpenWorkspace {
    const { ipcMain, Menu } = this.#electron;
    const service = new Service({ workspaceFile, threads: this.#threads, fork: utilityFork(this.#electron) });
    service.subscribe((event) => showWork(this.#electron, this.#window, event));
    const stopServing = servePage(
      service,
      {
        post: (message) => this.#send(CHANNELS.api, message),
        on: (listener) =>
          ipcMain.on(CHANNELS.api, (event: IpcMainEvent, message: unknown) => isOwnPage(event) && listener(message)),
        off: () => ipcMain.removeAllListeners(CHANNELS.api),
      },
      logFailure,
    );
    const recent = [...new Set([workspaceFile, ...recentWorkspaces()])].slice(0, RECENT_WORKSPACES);
    updateSettings({ recentWorkspaces: recent });
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(this.#menuActions(), recent)));
    this.#window.setProgressBar(-1);
    this.#window.loadURL(APP_URL).catch((error: Error) => writeLog(`The page did not load: ${error.message}`));
    return {
      service,
      close: () => {
        stopServing();
        service.close();
      },
    };
  }

  #menuActions(): MenuActions {
    return {
      tellPage: (command) => this.#send(CHANNELS.menu, command),
      newWorkspace: async () => this.#switchTo(await this.#dialogs.newWorkspace()),
      chooseWorkspace: async () => this.#switchTo(await this.#dialogs.existingWorkspace()),
      openWorkspace: (file) => this.#switchTo(file),
      showLogFile: () => this.#electron.shell.showItemInFolder(logFile()),
      explainCommandLine: () => explainCommandLine(this.#electron, this.#window, this.#workspace.service.workspaceFile),
    };
  }

  /** A cancelled call still answers, and the window may be gone by then. */
  #send(channel: string, message: unknown): void {
    if (!this.#window.isDestroyed()) this.#window.webContents.send(channel, message);
  }
}

function recentWorkspaces(): string[] {
  return loadSettings().recentWorkspaces.filter((file) => existsSync(file));
}
