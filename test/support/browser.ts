import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from '@playwright/test';

/** The headless shell comes first, since it builds no window around each page. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
];
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
const NO_EMULATED_GRAPHICS = '--disable-gpu';

/** Chrome's installers for macOS and Windows leave it off PATH. */
const INSTALLED_CHROMES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The one that PLUMBLINE_TEST_BROWSER names, else the first on PATH, else Playwright's own or an installed Chrome. */
export function findBrowser(): string {
  const { PLUMBLINE_TEST_BROWSER: named, PATH = '' } = process.env;
  const onPath = (name: string): string[] => PATH.split(delimiter).map((folder) => join(folder, name));
  const places = named
    ? [...onPath(named), named]
    : [...NAMES.flatMap(onPath), chromium.executablePath(), ...INSTALLED_CHROMES];
  const found = places.find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    named
      ? `PLUMBLINE_TEST_BROWSER names "${named}", which is neither a file nor a program on PATH.`
      : 'The browser tests need Chromium or Chrome, and none was found. Install one (on Debian: ' +
          'apt-get install chromium), or set PLUMBLINE_TEST_BROWSER to its path.',
  );
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ args: [...QUIET, NO_EMULATED_GRAPHICS], executablePath: findBrowser() });
}
