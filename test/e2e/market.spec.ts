import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { kinkedCsv } from '../market/kinked-day.ts';
import { quickFlags } from '../support/example.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

test("shows a day's faults, what smoothing moves, and its earlier version", async ({ app, page }) => {
  await app.open('market');
  await expect(page.getByRole('button', { name: 'Load the synthetic sample' })).toBeVisible();
  const file = join(app.folder, 'quotes.csv');
  for (const peak of [0.2, 0.23]) {
    writeFileSync(file, kinkedCsv(peak));
    app.cli('import', file, '--underlying', '<b>IDX</b>');
  }
  await page.reload();
  const panel = (name) => page.getByRole('region', { name });
  const openTab = (name) => page.getByRole('tab', { name }).click();

  await expect(page.getByLabel('Underlying')).toHaveValue('<b>IDX</b>');
  await page.getByLabel('Expiry', { exact: true }).selectOption('2026-01-15');
  await expect(page.getByRole('img', { name: 'Implied volatility by strike' }).locator('canvas')).toBeVisible();
  await openTab('Quotes and region');
  await expect(panel('Quotes').getByText('Expires before the region starts')).toHaveCount(5);
  await page.getByRole('combobox', { name: 'Region' }).selectOption('all');
  await expect(panel('Quotes').getByText('Inside')).toHaveCount(15);
  await openTab('Forwards and rates');
  await expect(panel('Expiries')).toContainText('102.02');
  await openTab('Smoothing');
  await expect(panel('What moved').getByRole('gridcell', { name: '23.00%' })).toBeVisible();
  await openTab('Calendar');
  await page.getByRole('combobox', { name: 'Exchange' }).selectOption('london');
  await page.getByRole('gridcell', { name: 'Good Friday' }).click();
  await page.getByRole('button', { name: 'Make it a trading day' }).click();
  await expect(panel('Calendar').first()).toContainText('follows the London calendar, with 1 edited day');
  await openTab('Data quality');
  await expect(panel('Findings')).toContainText('Butterfly arbitrage');
  await expect(panel('Dropped quotes')).toContainText('the expiry has passed');
  await expectAccessible(page);

  await page.getByLabel('Version').selectOption('1');
  await expect(panel('Arbitrage')).toContainText('None found');
  await expect(page.getByText('Corrected since')).toBeVisible();
  await openTab('Days and sources');
  await expect(panel('Versions and sources')).toContainText('Version 1 (shown)');
  await page.getByRole('button', { name: 'Import market data' }).click();
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('labels the sample as synthetic, and saves its report from the menu', async ({ app, page }) => {
  const { book, trades } = app.cli('sample', '--days', '2');
  app.cli('validate', '--book', book, ...quickFlags);
  await app.open('market');
  await expect(page.getByText('Synthetic data')).toBeVisible();
  await page.getByRole('button', { name: 'Earlier day' }).click();
  await expect(page.getByLabel('Day', { exact: true })).toHaveValue('2026-06-29');

  await app.open('marks');
  await page.getByRole('button', { name: 'Report' }).click();
  const saved = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'CSV' }).click();
  const download = await saved;
  expect(download.suggestedFilename()).toMatch(/-synthetic-draft\.csv$/);
  expect(
    readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(trades + 1);
});
