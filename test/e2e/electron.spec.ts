import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { electronBinary, hasDisplay } from '../../src/main/hosts/cli/workspace/desktop-launch.ts';
import { cliEntry, distFolder, projectFolder } from '../support/built.ts';
import { launchDesktop, OWN_PAGE } from '../support/electron/launch.ts';
import { quickPolicy } from '../support/example.ts';
import { expect, test } from './fixtures.ts';

let home;
test.beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'plumbline-desktop-'));
  const env = { ...process.env, PLUMBLINE_HOME: home };
  execFileSync(process.execPath, [cliEntry, 'policy', 'set', ...quickPolicy], { env, stdio: 'pipe' });
});
test.afterEach(() => rmSync(home, { recursive: true, force: true }));

async function validateSample(page) {
  await page.getByRole('button', { name: /synthetic sample/i }).click();
  await page.getByRole('button', { name: 'Validate…' }).first().click({ timeout: 60_000 });
  await page.getByRole('button', { name: 'Start' }).click();
  await page.getByRole('link', { name: 'Price grid', exact: true }).click();
  await expect(page.getByText(/\d+ breach/).first()).toBeVisible({ timeout: 90_000 });
}

test('Electron itself validates the sample in a sandboxed window', async () => {
  test.skip(!electronBinary() || !hasDisplay(), "Electron's binary or a display is missing: npm run fetch-electron");
  const env = { ...process.env, PLUMBLINE_HOME: home };
  const app = await _electron.launch({ executablePath: electronBinary(), args: [projectFolder], env });
  const page = await app.firstWindow();
  expect(await page.evaluate(() => typeof require)).toBe('undefined');
  await validateSample(page);
  await app.close();
});

test('the real page, preload and main bundle work together, with a stand-in for Electron', async ({ page }) => {
  const { electron, seen, window, preload, menuItem } = await launchDesktop(distFolder, home);
  // Every request is answered here, by the host's own handler; nothing listens at this address.
  const origin = 'http://localhost/';
  await page.route('**', async (route) => {
    const response = await seen.serve({ url: route.request().url().replace(origin, 'app://plumbline/') });
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
  });
  await page.exposeFunction('sendToMain', (channel, message) => void electron.ipcMain.emit(channel, OWN_PAGE, message));
  window.webContents.send = (channel, data) =>
    page
      .evaluate(([type, detail]) => dispatchEvent(new CustomEvent(type, { detail })), [channel, data])
      .catch(() => {});
  await page.addInitScript(`((require) => { ${preload} })(() => ({
    contextBridge: { exposeInMainWorld: (name, api) => { window[name] = api; } },
    ipcRenderer: {
      send: (channel, message) => { sendToMain(channel, message); },
      on: (channel, listener) => addEventListener(channel, (event) => listener({}, event.detail)),
      off: () => {},
    },
  }));`);
  try {
    await page.goto(origin);
    await validateSample(page);
    for (const [item, title] of [
      ['Import Market Data…', /market/i],
      ['Import Book…', /book/i],
      ['Validate…', /Validate/],
      ['Back Up or Restore…', /Back up/],
    ]) {
      menuItem(item).click();
      await expect(page.getByRole('dialog', { name: title })).toBeVisible();
      await page.keyboard.press('Escape');
      await expect(page.getByRole('dialog')).toBeHidden();
    }
  } finally {
    seen.answers.push(1);
    window.close();
  }
});
