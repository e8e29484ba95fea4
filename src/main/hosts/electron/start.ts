import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { failureOf } from '../../support/failure.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { dataFolder } from '../data-folder.ts';
import { logFailure, writeLog } from '../log-file.ts';
import { Desktop } from './desktop.ts';
import type { ElectronModule } from './electron-module.ts';
import { lockDown, registerAppScheme } from './security.ts';

const APP_ID = 'org.plumbline.desktop';

export function startDesktop(electron: ElectronModule): void {
  const { app, dialog } = electron;
  // The single-instance lock lives in this folder, so it is set first.
  app.setPath('userData', join(dataFolder(), 'electron'));
  const { workspace, threads } = readArguments();
  if (!app.requestSingleInstanceLock({ workspace })) {
    app.quit();
    return;
  }
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  registerAppScheme(electron);
  app.on('window-all-closed', () => app.quit());
  // Not awaited at the top level: Electron is not ready until this module has finished loading.
  app
    .whenReady()
    .then(() => {
      writeLog(`Plumbline ${PRODUCT_VERSION} started on ${process.platform}.`);
      lockDown(electron);
      const desktop = new Desktop(electron, { workspace, threads });
      app.on('second-instance', (_event, _argv, _folder, data) => {
        desktop.bringForward((data as { workspace?: string } | null)?.workspace);
      });
    })
    .catch((error: unknown) => {
      const failure = failureOf(error);
      logFailure('Starting', failure);
      dialog.showErrorBox('Plumbline could not start', failure.message);
      app.exit(1);
    });
}

/** Not strict: Chromium's own switches arrive here too. */
function readArguments(): { workspace?: string; threads?: number } {
  const options = { workspace: { type: 'string' }, threads: { type: 'string' } } as const;
  const { values } = parseArgs({ args: process.argv.slice(1), options, strict: false });
  const threads = Number(values.threads);
  return {
    workspace: typeof values.workspace === 'string' ? resolve(values.workspace) : undefined,
    threads: Number.isInteger(threads) && threads > 0 ? threads : undefined,
  };
}
