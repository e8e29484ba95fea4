import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAD_ROW, bookCsv, DEAR_CALL, FAIR_CALL, KNOCK_OUT, QUICK_FLAGS, surfaceCsv } from '../risk/flat-world.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const MARKUP = DEAR_CALL.replace('Dear', '<b>Dear</b>');

function validateFlatWorld(app) {
  const [vols, book] = ['vols.csv', 'book.csv'].map((name) => join(app.folder, name));
  writeFileSync(vols, surfaceCsv());
  writeFileSync(book, bookCsv(FAIR_CALL, MARKUP, KNOCK_OUT, BAD_ROW));
  app.cli('validate', '--market', vols, '--underlying', 'IDX', '--book', book, ...QUICK_FLAGS);
}

const choose = (page, label) => page.locator('label', { hasText: label }).click();

test('an empty workspace shows the first steps', async ({ app, page }) => {
  await app.open('overview');
  await expect(page.getByRole('button', { name: 'Validate…' })).toBeDisabled();
  await expect(page.getByRole('button', { name: 'Load the synthetic sample' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Import a book' }).click();
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('an alert leads to its trade, and a looser policy clears it at the next run', async ({ app, page }) => {
  validateFlatWorld(app);
  await app.open('overview');
  const breach = page.getByRole('row', { name: /Mark in breach/ });
  await expect(breach).toContainText('<b>Dear</b>: The mark of');
  await expect(page.getByRole('region', { name: 'This run: market basis' })).toBeVisible();
  await expect(page.getByRole('row', { name: /^Price uncertainty [1-9]/ })).toBeVisible();
  await expectAccessible(page);

  await breach.getByRole('link').click();
  const trade = page.getByRole('region', { name: 'Trade <b>Dear</b>' });
  await expect(trade).toContainText(/In vega2\.0\d vol points/);
  await expect(trade).toContainText(/What would justify the mark.*vol points higher/);
  await expect(trade).toContainText(/The surface’s vol20\.0\d%The mark’s implied vol22\.0\d%/);
  await expectAccessible(page);
  await page.getByRole('gridcell', { name: 'Bad', exact: true }).click();
  await expect(page.getByRole('region', { name: 'Trade Bad' })).toContainText('book.csv, row 5');
  await choose(page, 'Totals');
  await expect(page.getByRole('gridcell', { name: 'European' })).toBeVisible();
  await choose(page, 'Reserves');
  await expect(page.getByRole('gridcell', { name: 'IDX · Barrier' })).toBeVisible();

  await page.getByRole('link', { name: 'Policy' }).click();
  await page.getByRole('button', { name: 'Add a rule' }).click();
  await page.getByLabel('Tolerance of rule 1').fill('15');
  await page.getByRole('button', { name: 'Save as version 2' }).click();
  await expect(page.getByRole('alert')).toContainText('needs a product, a desk or both');
  await page.getByLabel('Product of rule 1').selectOption('european');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Save as version 2' }).click();
  await expect(page.getByText('Version 2 is in force')).toBeVisible();
  app.cli('policy', 'set', 'calibration.models=black-scholes,merton', 'calibration.functionals=ai');

  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByRole('button', { name: 'Validate…' }).click();
  await page.getByLabel('Depart from policy version 3').check();
  await page.getByLabel('Paths', { exact: true }).fill('900000000');
  await page.getByRole('button', { name: 'Start' }).click();
  await expect(page.getByText('Validating 4 trades')).toBeVisible();
  await page.getByRole('button', { name: 'Cancel validation' }).click();
  await expect(page.getByText('This run has not finished')).toBeVisible();
  await page.getByRole('button', { name: 'Discard' }).click();
  await expect(breach).toBeVisible();

  await page.getByRole('button', { name: 'Validate…' }).click();
  await page.getByLabel('Judge on').selectOption('fitted');
  await page.getByRole('button', { name: 'Start' }).click();
  await expect(page.getByRole('region', { name: 'This run: fitted basis' })).toBeVisible();
  await expect(page.getByText('1 trade went from breach to review: <b>Dear</b>.')).toBeVisible();
  await expect(page.getByText('The policy went from version 1 to 3.')).toBeVisible();
});
