import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
const NO_EMULATED_GRAPHICS = '--disable-gpu';

/** A browser on PATH, else Playwright's own, else the one inside an npm package (Linux), else an installed Chrome. */
export async function launchBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  let executablePath = [...onPath, chromium.executablePath()].find((path) => existsSync(path));
  if (!executablePath && process.platform === 'linux') {
    executablePath = await (await import('@sparticuz/chromium')).default.executablePath();
  }
  return chromium.launch({
    args: [...QUIET, NO_EMULATED_GRAPHICS],
    ...(executablePath ? { executablePath } : { channel: 'chrome' }),
  });
}
