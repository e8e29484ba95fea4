import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where the default workspace, the window's state and the log file live, the same under every host. */
export function dataFolder(): string {
  // Electron refuses a relative path.
  return resolve(chosenFolder());
}

function chosenFolder(): string {
  const { PLUMBLINE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (PLUMBLINE_HOME) return PLUMBLINE_HOME;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Plumbline');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Plumbline');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'plumbline');
}

export function defaultWorkspaceFile(): string {
  return join(dataFolder(), 'workspace.plumbline');
}
