import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { failureOf } from '../../support/failure.ts';
import { ensureFolder } from '../../support/folders.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { dataFolder } from '../data-folder.ts';
import { logFailure, writeLog } from '../log-file.ts';
import { Desktop } from './desktop.ts';
import type { ElectronModule } from './electron-module.ts';
import { lockDown, registerAppScheme } from './security.ts';

const APP_ID = 'org.plumbline.desktop';

/**
 * Chromium has address space for about 124 WebAssembly instances a process. Each thread holds one a kernel, and the
 * threads that a cancellation stops hold theirs until their replacements have started.
 */
const MOST_THREADS = 24;

export function startDesktop(electron: ElectronModule): void {
  // Not awaited at the top level: Electron is not ready until this module has finished loading.
  openDesktop(electron).catch((error: unknown) => {
    const failure = failureOf(error);
    logFailure('Starting', failure);
    electron.dialog.showErrorBox('Plumbline could not start', failure.message);
    electron.app.exit(1);
  });
}

async function openDesktop(electron: ElectronModule): Promise<void> {
  const { app } = electron;
  // The single-instance lock lives in this folder, so it is set first.
  const userData = join(dataFolder(), 'electron');
  ensureFolder(userData);
  app.setPath('userData', userData);
  const { workspace, threads = availableParallelism() } = readArguments();
  if (!app.requestSingleInstanceLock({ workspace })) {
    app.quit();
    return;
  }
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  registerAppScheme(electron);
  app.on('window-all-closed', () => app.quit());
  await app.whenReady();
  writeLog(`Plumbline ${PRODUCT_VERSION} started on ${process.platform}.`);
  lockDown(electron);
  const desktop = new Desktop(electron, { workspace, threads: Math.min(threads, MOST_THREADS) });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    desktop.bringForward((data as { workspace?: string } | null)?.workspace);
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
