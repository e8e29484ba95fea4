import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manyDaysCsv } from '../support/example.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

test('charts the market, runs a changed preset, opens a day and exports a sub-period', async ({ app, page }) => {
  const market = join(app.folder, 'market.csv');
  writeFileSync(market, manyDaysCsv(4));
  app.cli('import', market, '--underlying', 'X');
  await app.open('history');
  await expect(page.getByRole('img', { name: /At-the-money vol/ })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Correlations between the buckets' })).toContainText('Short low');

  await page.getByRole('button', { name: 'New study…' }).click();
  const form = page.getByRole('dialog');
  // The history has Mondays only.
  await expect(form.getByRole('alert')).toContainText('runs on Wednesdays');
  await form.getByRole('combobox', { name: 'Preset' }).click();
  await page.getByRole('option', { name: 'Calibration design' }).click();
  await form.getByRole('button', { name: '3y cliquet' }).click();
  await form.getByLabel('Years to maturity').fill('0.5');
  await form.getByLabel('Name').fill('<b>Half</b> a year');
  await form.getByRole('tab', { name: 'Simulation' }).click();
  await form.getByLabel('Paths', { exact: true }).fill('2000');
  await expect(form).toContainText('4 days (4 priced) × 2 cells × 2 products');
  await form.getByRole('button', { name: 'Run study' }).click();

  await expect(page.getByRole('region', { name: 'What was run' })).toContainText('2 products on 4 days; 2,000 paths');
  await expect(page.getByRole('region', { name: /^Do errors and prices jump/ })).toContainText('prices differ most');
  await page.getByRole('tab', { name: 'Ranking' }).click();
  await expect(page.getByRole('region', { name: 'Ranking of the cells' })).toContainText('IV RMSE');

  await page.getByRole('tab', { name: 'By day' }).click();
  const chart = page.getByRole('img', { name: /Exotic prices/ });
  const { width } = await chart.boundingBox();
  await chart.click({ position: { x: width - 40, y: 80 } });
  const day = page.getByRole('dialog', { name: 'X on 2020-01-27' });
  await expect(day.getByRole('region', { name: 'Prices per notional' })).toContainText('<b>Half</b> a year');
  await day.getByRole('button', { name: 'Close' }).click();
  await expect(day).toBeHidden();
  await expectAccessible(page);

  await page.getByLabel('From', { exact: true }).fill('2020-01-13');
  await page.getByRole('button', { name: 'Export' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Excel workbook' }).click();
  expect((await download).suggestedFilename()).toBe('calibration-design-X-2020-01-13-2020-01-27.xlsx');
});
