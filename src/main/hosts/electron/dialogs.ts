import { basename, extname } from 'node:path';
import type { BrowserWindow, Dialog } from 'electron';
import type { Activity } from '../../api/events.ts';
import { failureOf } from '../../support/failure.ts';
import { namedFileSchema } from '../../support/files.ts';
import { writeWhole } from '../disk.ts';

const WORKSPACE_FILTERS = [
  { name: 'Plumbline workspaces', extensions: ['plumbline'] },
  { name: 'All files', extensions: ['*'] },
];

/** The native questions. Paths come from the user through these, never from the page. */
export class Dialogs {
  readonly #dialog: Dialog;
  readonly #window: BrowserWindow;

  constructor(dialog: Dialog, window: BrowserWindow) {
    this.#dialog = dialog;
    this.#window = window;
  }

  async existingWorkspace(): Promise<string | undefined> {
    const options = { title: 'Open workspace', filters: WORKSPACE_FILTERS, properties: ['openFile' as const] };
    return (await this.#dialog.showOpenDialog(this.#window, options)).filePaths[0];
  }

  async newWorkspace(): Promise<string | undefined> {
    const options = { title: 'New workspace', defaultPath: 'workspace.plumbline', filters: WORKSPACE_FILTERS };
    return (await this.#dialog.showSaveDialog(this.#window, options)).filePath || undefined;
  }

  /** Returns what went wrong, or null. */
  async save(offered: unknown): Promise<string | null> {
    try {
      const { name, bytes } = namedFileSchema.strip().parse(offered);
      const extension = extname(name).slice(1) || '*';
      const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
      const { filePath } = await this.#dialog.showSaveDialog(this.#window, { defaultPath: basename(name), filters });
      if (filePath) writeWhole(filePath, bytes);
      return null;
    } catch (error) {
      return failureOf(error).message;
    }
  }

  /** `verb` is what would interrupt the work: "Quit". */
  mayInterrupt(activities: readonly Activity[], verb: string): boolean {
    if (activities.length === 0) return true;
    const choice = this.#dialog.showMessageBoxSync(this.#window, {
      type: 'question',
      message: `${activities[0].label} is still running.`,
      detail: 'What has finished is kept. A validation or a study can be resumed later.',
      buttons: ['Keep Working', `${verb} Anyway`],
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    return choice === 1;
  }
}
