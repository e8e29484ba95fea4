import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** An Electron that ends badly this soon never showed a window. */
const START_MILLISECONDS = 10_000;

/** The installer puts this file beside the command line. It holds the relative path of the desktop program. */
export const DESKTOP_POINTER = 'desktop-program.txt';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Read from the package's files, because loading the package would start a download. */
export function electronBinary(): string | null {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
    return existsSync(binary) ? binary : null;
  } catch {
    return null;
  }
}

/** The installed app, where this is its command line, and otherwise Electron's package on this folder. */
function desktopCommand(): string[] | null {
  const pointer = join(import.meta.dirname, DESKTOP_POINTER);
  if (existsSync(pointer)) return [join(import.meta.dirname, readFileSync(pointer, 'utf8'))];
  const binary = electronBinary();
  return binary ? [binary, dirname(import.meta.dirname)] : null;
}

/** Resolves when the window has closed: to null, or at once to why there can be none. */
export function runElectron(args: string[]): Promise<string | null> {
  if (!hasDisplay()) return Promise.resolve('There is no display');
  const command = desktopCommand();
  if (!command) return Promise.resolve('Electron is not installed');
  const [binary, ...ownArgs] = command;
  const { ELECTRON_RUN_AS_NODE: _runAsNode, ...env } = process.env;
  const startedAt = performance.now();
  return new Promise((resolve) => {
    spawn(binary, [...ownArgs, ...args], { env, stdio: 'inherit' })
      .on('error', () => resolve('Electron could not start'))
      .on('exit', (code) => {
        resolve(code !== 0 && performance.now() - startedAt < START_MILLISECONDS ? 'Electron could not start' : null);
      });
  });
}

export function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  // The address is printed too, so a machine with no opener loses nothing.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
