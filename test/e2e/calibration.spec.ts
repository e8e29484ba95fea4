import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { surfaceCsv } from '../calibration/surface-file.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

test('calibrates from the form, shows every view of a fit, and keeps it over a restart', async ({ app, page }) => {
  writeFileSync(join(app.folder, 'vols.csv'), surfaceCsv('2024-03-01'));
  app.cli('import', join(app.folder, 'vols.csv'), '--underlying', 'IDX');
  await app.open('calibration');
  await expect(page.getByText('IDX has not been calibrated on 2024-03-01')).toBeVisible();

  await page.getByRole('button', { name: 'Calibrate…' }).click();
  const form = page.getByRole('dialog');
  const choose = async (field, option) => {
    await form.getByRole('combobox', { name: field, exact: true }).press('ArrowDown');
    await page.getByRole('option', { name: option }).click();
    await form.getByText('Calibrate IDX').click();
  };
  await expect(form.getByText('29 cells')).toBeVisible();
  // That leaves Heston and Bates.
  for (let removed = 0; removed < 7; removed++) await form.getByRole('combobox', { name: 'Models' }).press('Backspace');
  await choose('Procedures', /^Constrained/);
  await choose('Fix or bound a parameter', /^Heston: rho/);
  await form.getByLabel('Heston: rho, lowest').fill('-0.3');
  await expect(form.getByText('16 cells')).toBeVisible();
  await expectAccessible(page);
  await form.getByRole('button', { name: 'Calibrate', exact: true }).click();

  await expect(page.getByText('16 of 16')).toBeVisible({ timeout: 30_000 });
  await page.getByRole('gridcell', { name: 'Constrained' }).first().click();
  const parameters = page.getByRole('region', { name: 'Heston · Absolute price (ap) · Constrained' });
  await expect(parameters.getByRole('row', { name: /^rho/ })).toContainText(/-0\.3000.*On a bound/);
  await expect(page.getByRole('img', { name: /Market and model implied volatility/ })).toBeVisible();
  await expectAccessible(page);

  const view = (name) => page.getByRole('radiogroup', { name: 'View' }).getByText(name).click();
  await view('Residuals');
  await expect(page.getByRole('img', { name: /Heat map/ })).toBeVisible();
  await view('Density');
  await expect(page.getByRole('img', { name: /Risk-neutral density/ })).toBeVisible();
  await view('Quotes');
  await expect(page.getByText('Used: 28. Expires before the region starts: 7.')).toBeVisible();
  await view('Stability');
  await page.getByRole('button', { name: 'Run the stability test' }).click();
  await expect(page.getByRole('columnheader', { name: '+5' })).toBeVisible();

  await app.restart();
  await app.open('calibration');
  await expect(page.getByText('16 of 16')).toBeVisible();
});

test('shows a derived cell, the local vol under each extrapolation, and the leverage', async ({ app, page }) => {
  writeFileSync(join(app.folder, 'vols.csv'), surfaceCsv('2024-03-01'));
  app.cli('import', join(app.folder, 'vols.csv'), '--underlying', 'IDX');
  app.cli('calibrate', '--underlying', 'IDX', '--models', 'local-vol,heston-lsv-25');
  await app.open('calibration');
  await page.getByRole('gridcell', { name: 'Exact, high wings' }).click();
  await expect(page.getByRole('region', { name: 'Local vol · Exact, high wings' })).toContainText('no parameters');
  await expect(page.getByRole('img', { name: /Market and model implied volatility/ })).toBeVisible();
  await expect(page.getByRole('radiogroup', { name: 'View' })).not.toContainText('Stability');

  const choose = (group, name) => page.getByRole('radiogroup', { name: group }).getByText(name).click();
  await choose('Results', 'Local vol');
  await expect(page.getByText('0 of 35')).toBeVisible();
  await choose('Extrapolation', 'Low wings');
  await expect(page.getByRole('img', { name: /Heat map of the local vol/ })).toBeVisible();
  await expect(page.getByText('Quoted from 83% to 113% of the forward.')).toBeVisible();
  await page.getByRole('combobox', { name: 'Period' }).selectOption({ label: '4y to 5y' });
  await expect(page.getByText('After the last expiry: all of it is extrapolated.')).toBeVisible();
  await expectAccessible(page);

  await choose('Results', 'Leverage');
  await expect(page.getByRole('img', { name: /Heat map of the leverage/ })).toBeVisible({ timeout: 30_000 });
});
