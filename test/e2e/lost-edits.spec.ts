import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quickFlags, validateExample } from '../support/example.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const BOOK = 'Example';
const button = (page, name) => page.getByRole('button', { name, exact: true });
const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const storedTrade = (app) => app.cli('book', 'show', BOOK).trades.find(({ id }) => id === 'FLW-01');

function loadExample(app) {
  app.importExample(BOOK);
  app.cli('policy', 'set', 'calibration.models=black-scholes', 'calibration.functionals=ai', 'simulation.paths=1000');
}

test('a trade that is saved and reopened at once shows what was saved', async ({ app, page }) => {
  loadExample(app);
  await app.open('book');
  const reopen = () => page.getByRole('gridcell', { name: 'FLW-01', exact: true }).dblclick();
  await reopen();
  await field(page, 'Mark').fill('501');
  await field(page, 'Reason for the change').fill('Agreed with the desk');
  await button(page, 'Save to the book').click();
  await reopen();
  expect(await field(page, 'Mark').inputValue()).toBe('501');
  await field(page, 'Desk').fill('Index flow');
  await field(page, 'Reason for the change').fill('Agreed with the desk');
  await button(page, 'Save to the book').click();
  await expect(page.getByLabel('Version')).toHaveValue('3');
  expect(storedTrade(app)).toMatchObject({ mark: 501, desk: 'Index flow' });
});

test('an edit of a trade survives the command line, and undoes nothing that it did', async ({ app, page }) => {
  loadExample(app);
  await app.open(`book?book=${BOOK}&trade=FLW-01`);
  await expect(field(page, 'Mark')).toHaveValue('500.8');
  app.cli('book', 'save', BOOK, 'FLW-01', '--set', 'mark=502');
  await expect(field(page, 'Mark')).toHaveValue('502');

  await field(page, 'Desk').fill('Index flow');
  await field(page, 'Reason for the change').fill('Agreed with the desk');
  app.cli('book', 'save', BOOK, 'FLW-01', '--set', 'mark=503');
  await button(page, 'Save to the book').click();
  await expect(page.getByText(/Nothing was saved: .* is at version 3/)).toBeVisible();
  await expect(page.getByText('Mark: 502 → 503')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Carry my changes over').click();
  await expect(field(page, 'Mark')).toHaveValue('503');

  app.cli('book', 'remove', BOOK, 'FLW-01');
  await button(page, 'Keep it as a new trade').click();
  await button(page, 'Save to the book').click();
  await expect(page.getByLabel('Version')).toHaveValue('5');
  expect(storedTrade(app)).toMatchObject({ mark: 503, desk: 'Index flow' });
});

test('an edit of the policy is carried over to a version that was saved meanwhile', async ({ app, page }) => {
  await app.open('policy');
  await button(page, 'Add a rule').click();
  await page.getByLabel('Product of rule 1').selectOption('european');
  app.cli('policy', 'set', 'thresholds.margin=0.08');
  await button(page, 'Save as version 3').click();
  await expect(page.getByRole('alert')).toContainText('Version 2 was saved while you edited version 1');
  await button(page, 'Carry my changes over').click();
  await button(page, 'Save as version 3').click();
  await expect(page.getByText('Version 3 is in force')).toBeVisible();
  expect(app.cli('policy', 'show').policy).toMatchObject({
    thresholds: { margin: 0.08 },
    rules: [{ product: 'european' }],
  });
});

test('a decision does not replace one that came in unseen', async ({ app, page }) => {
  app.cli(...validateExample, ...quickFlags);
  await app.open('sign-off');
  await page.getByRole('gridcell', { name: 'BAR-03', exact: true }).click();
  await field(page, 'Comment').fill('Mine');
  app.cli('sign-off', 'decide', '--trade', 'BAR-03', '--decision', 'accept', '--comment', 'Theirs');
  await button(page, 'Apply to 1 selected').click();
  await expect(page.getByRole('alert')).toContainText('The decision on BAR-03 has changed');
  expect(app.cli('sign-off', 'status').decisions).toMatchObject([{ comment: 'Theirs' }]);
  await button(page, 'I have seen this').click();
  await button(page, 'Apply to 1 selected').click();
  await expect(page.getByRole('row', { name: /BAR-03/ })).toContainText('Mine');
});

test('the counts of rows without a price are those of the tables', async ({ app, page }) => {
  loadExample(app);
  const file = join(app.folder, 'desk.csv');
  const rows = ['A,SYNTH,5000,', 'B,SYNTH Index,high,', 'C,SYNTH,100%,1995-01-06', 'D,OTHER,100,'];
  const header = 'trade_id,underlying,strike,start_date,product,maturity_date';
  writeFileSync(file, [header, ...rows.map((row) => `${row},call,2027-06-18`)].join('\n'));
  const expectTable = async (scope) => {
    await expect(scope.getByRole('gridcell', { name: 'Unpriced', exact: true })).toHaveCount(2);
    await expect(scope.getByRole('gridcell', { name: 'No market data', exact: true })).toHaveCount(1);
  };
  await app.open('book');
  await button(page, 'Import a book…').click();
  const dialog = page.getByRole('dialog');
  await dialog.locator('input[type=file]').first().setInputFiles(file);
  await expectTable(dialog);
  await expect(dialog).toContainText('1 trade, 2 rows that will be listed as unpriced, and 1 with no market data');
  await button(page, 'Import').click();
  await expect(dialog).toBeHidden();
  await expectTable(page);
  await expect(page.getByText('2 unpriced')).toBeVisible();
  await expect(page.getByText('1 with no market data')).toBeVisible();
});
