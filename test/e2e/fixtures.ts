import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { launchBrowser } from '../support/browser.ts';
import { cliEntry } from '../support/built.ts';
import { exampleBook, exampleMarket } from '../support/example.ts';
import { startApp } from '../support/running-app.ts';

export { expect };

export const test = base.extend({
  browser: [
    async ({ playwright: _playwright }, use) => {
      const browser = await launchBrowser();
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  /** The built product on an empty workspace. A test fails if the page logs an error or asks for a foreign address. */
  app: async ({ page }, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'plumbline-e2e-'));
    const workspace = join(folder, 'test.plumbline');
    const env = { ...process.env, PLUMBLINE_HOME: folder };
    let host = await startApp(workspace);
    const problems = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:|^data:/.test(request.url()) || problems.push(request.url()),
    );
    /** Runs a command on the same workspace and returns its JSON. */
    const cli = (...args) => {
      const command = [cliEntry, ...args, '--workspace', workspace, '--threads', '1', '--json'];
      return JSON.parse(
        execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1e9, env, stdio: 'pipe' }),
      );
    };
    await use({
      folder,
      workspace,
      killEngine: () => execFileSync('pkill', ['-KILL', '-P', String(host.pid)]),
      /** Opens a screen, such as `grid` or `market?underlying=DAX`. */
      open: (route = '') => page.goto(`${host.url}#/${route}`),
      cli,
      importExample: (book = 'Example') => {
        cli('import', exampleMarket, '--underlying', 'SYNTH');
        cli('book', 'import', exampleBook, '--book-name', book);
      },
      restart: async (options) => {
        await page.goto('about:blank');
        await host.stop();
        host = await startApp(workspace, options);
      },
    });
    expect.soft(problems).toEqual([]);
    await host.stop();
    rmSync(folder, { recursive: true, force: true });
  },
});

export async function expectAccessible(page) {
  // The page has no frames, so axe needs no second window to gather their results; nor need it describe what passed.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const { violations } = await axe.analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`)).toEqual(
    [],
  );
}
