import { spawnSync } from 'node:child_process';
import { quickFlags, quickPolicy, validateExample } from '../support/example.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const cellOf = (page, tradeRow, column) => page.locator(`[row-index="${tradeRow}"] [col-id="${column}"]`);

test('the grid shows what validate gave, follows the keyboard, copies, and is kept over a restart', async ({
  app,
  page,
  context,
}) => {
  const { trades } = app.cli(...validateExample, ...quickFlags);
  const [first, second] = trades;
  await app.open(`grid?trade=${first.id}`);
  await expect(page.getByRole('columnheader', { name: 'Heston' })).toBeVisible();
  const price = cellOf(page, 0, 'Heston ap');
  const { value: exact, anchored } = first.cells.find(({ functional }) => functional === 'ap');
  const shown = async () => Number((await price.textContent()).replaceAll(',', ''));
  expect(Math.abs(anchored.value / exact - 1)).toBeGreaterThan(2e-4);
  await expect(page.getByRole('region', { name: 'Anchored prices' })).toBeVisible();
  expect((await shown()) / anchored.value).toBeCloseTo(1, 4);
  await page.locator('label', { hasText: 'As fitted' }).click();
  await expect.poll(async () => (await shown()) / exact).toBeCloseTo(1, 4);

  await price.click();
  await expect(page.getByRole('combobox', { name: 'Cell' }).locator('option:checked')).toHaveText('Heston ap');
  await expect(page.getByRole('img', { name: /Market and model implied volatility/ })).toBeVisible();
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.keyboard.press('Control+c');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(String(exact));
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('img', { name: `The mark of ${second.id} among the prices` })).toBeVisible();
  await expectAccessible(page);

  await page.locator('label', { hasText: 'By model' }).click();
  const fitted = first.cells.filter(({ model }) => model === 'heston').map(({ value }) => value);
  const mean = Number((await cellOf(page, 0, 'Heston mean').textContent()).replaceAll(',', ''));
  expect((mean * fitted.length) / fitted.reduce((total, value) => total + value)).toBeCloseTo(1, 4);
  await expect(price).toBeHidden();

  await page.getByRole('columnheader', { name: 'Mark', exact: true }).click();
  await page.getByRole('button', { name: 'Switch to the dark theme' }).click();
  await expectAccessible(page);
  await app.restart();
  await app.open('grid');
  await expect(page.getByRole('columnheader', { name: 'Mark', exact: true })).toHaveAttribute('aria-sort', 'ascending');
  await expect(page.getByRole('button', { name: 'Switch to the light theme' })).toBeVisible();
  const greeks = page.getByRole('link', { name: 'Greeks' });
  await expect(greeks).toHaveAttribute('href', /^#\/book\?book=.+&version=1&date=.+&trade=.+&view=greeks$/);
});

test('local vol is greyed for a forward start alone, and its cell shows the market surface', async ({ app, page }) => {
  const grid = ['--models', 'heston,local-vol', '--functionals', 'ai', '--paths', '2000'];
  const { trades } = app.cli(...validateExample, ...grid);
  const row = trades.findIndex(({ product }) => product === 'forward-start');
  await app.open(`grid?trade=${trades[row].id}`);
  await cellOf(page, row, 'Heston ai').click();
  await page.keyboard.press('ArrowRight');
  await expect(cellOf(page, row, 'Local vol')).toHaveCSS('font-style', 'italic');
  expect(trades[row - 1].product).toBe('digital');
  await expect(cellOf(page, row - 1, 'Local vol')).toHaveCSS('font-style', 'normal');
  await cellOf(page, row, 'Local vol').hover();
  await expect(page.getByText('Left out. It flattens the forward smile')).toBeVisible();
  await expect(page.getByRole('combobox', { name: 'Cell' }).locator('option:checked')).toHaveText('Local vol');
  await expect(page.getByRole('img', { name: /Market and model implied volatility/ })).toBeVisible();
});

test('a run fills the grid as it goes; when the engine is killed the app says so and resumes it', async ({
  app,
  page,
}) => {
  test.skip(spawnSync('pkill', ['--version']).error !== undefined, 'It needs pkill to find the engine process.');
  app.importExample();
  app.cli('policy', 'set', ...quickPolicy);
  await app.restart({ env: { NODE_OPTIONS: `--import ${new URL('../support/stalled-engine.ts', import.meta.url)}` } });
  await app.open('grid');
  await page.getByRole('button', { name: 'Validate…' }).click();
  await page.getByRole('button', { name: 'Start' }).click();
  await expect(page.locator('[col-id^="Heston"][role="gridcell"]', { hasText: /\d/ }).first()).toBeVisible();
  await expect(page.getByRole('progressbar', { name: 'Validation' })).toBeVisible();

  app.killEngine();
  await expect(page.getByText('The engine stopped')).toBeVisible();
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await page.getByRole('button', { name: 'Resume' }).click();
  await expect(page.getByText(/\d+ breach, /).first()).toBeVisible();
});

test('a backup that is saved from the app restores from the app', async ({ app, page }) => {
  await app.open('overview');
  await page.getByRole('button', { name: 'Back up…' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save a backup' }).click();
  const backup = await (await download).path();
  app.importExample();
  await page.getByRole('dialog').locator('input[type="file"]').setInputFiles(backup);
  await page.getByRole('button', { name: 'Restore', exact: true }).click();
  await page.getByRole('button', { name: 'Open it' }).click();
  await expect(page.getByRole('button', { name: 'Validate…' })).toBeDisabled();
  expect(app.cli('log').entries.map(({ action }) => action)).toEqual(['workspace.restore']);
});
