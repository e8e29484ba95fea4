import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import type { ElectronModule } from './electron-module.ts';

const COPY = 0;

/** Some messages name a "plumbline" command. This says how to run one on this machine, on the open workspace. */
export async function explainCommandLine(
  { app, clipboard, dialog }: ElectronModule,
  window: BrowserWindow,
  workspaceFile: string,
): Promise<void> {
  const launcher = process.platform === 'win32' ? 'plumbline.cmd' : 'plumbline';
  const program = app.isPackaged
    ? quoted(join(process.resourcesPath, 'bin', launcher))
    : `node ${quoted(join(app.getAppPath(), 'bin', 'plumbline.js'))}`;
  const command = `${program} --workspace ${quoted(workspaceFile)}`;
  const terminal = process.platform === 'win32' ? 'a Command Prompt' : 'a terminal';
  const { response } = await dialog.showMessageBox(window, {
    type: 'info',
    message: 'The command line',
    detail: `Where a message says "plumbline", type this in ${terminal}, and then the rest of the command:\n\n${command}`,
    buttons: ['Copy', 'Close'],
    defaultId: COPY,
    cancelId: 1,
    noLink: true,
  });
  if (response === COPY) await clipboard.writeText(command);
}

function quoted(path: string): string {
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}
