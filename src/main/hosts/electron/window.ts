import { join } from 'node:path';
import type { BrowserWindow, Rectangle } from 'electron';
import { writeLog } from '../log-file.ts';
import type { ElectronModule } from './electron-module.ts';
import { loadSettings, updateSettings } from './settings.ts';

/** The one window, where and as large as it was last. */
export function createWindow({ BrowserWindow, nativeTheme, screen }: ElectronModule): BrowserWindow {
  const { bounds, maximized } = loadSettings();
  // The display that it was on may have been unplugged.
  const isReachable = bounds && screen.getAllDisplays().some(({ workArea }) => overlap(workArea, bounds));
  const window = new BrowserWindow({
    ...(isReachable ? bounds : { width: 1360, height: 860 }),
    minWidth: 1024,
    minHeight: 640,
    // Shown at once, in the page's colour: on Wayland a hidden window may never be told `ready-to-show`.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181e' : '#f3f5f8',
    title: 'Plumbline',
    icon: join(import.meta.dirname, '../resources/icon.png'),
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => updateSettings({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    writeLog(`The page's process ended: ${reason}.`);
    if (reason === 'crashed' || reason === 'oom' || reason === 'killed') window.webContents.reload();
  });
  return window;
}

function overlap(a: Rectangle, b: Rectangle): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
