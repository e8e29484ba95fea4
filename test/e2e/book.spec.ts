import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, expectAccessible, test } from './fixtures.ts';

const QUOTES = ['2024-09-20', '2025-03-21'].flatMap((expiry) =>
  [80, 90, 100, 110, 120].map((strike) => `2024-03-15,100,${expiry},${strike},${0.3 - strike / 1000},0.02,0`),
);

const PASTED = [
  'Deal\tTicker\tType\tBuy/Sell\tQty\tStrike\tKO level\tFin',
  '<b>x</b>\tX\tUOC\tSell\t500\t100\thigh\t03/04/2025',
  'V1\tX\tVanilla put\tBuy\t2000000000\t95\t\t03/04/2025',
].join('\n');

test('a pasted book is mapped and imported, and its bad row is corrected, priced and saved', async ({ app, page }) => {
  const market = join(app.folder, 'synthetic.csv');
  writeFileSync(market, ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...QUOTES].join('\n'));
  app.cli('import', market, '--underlying', 'X');
  app.cli('policy', 'set', 'calibration.models=heston', 'calibration.functionals=ai,ap', 'simulation.paths=2000');
  await app.open('book');

  await page.getByRole('button', { name: 'Import a book' }).click();
  await page.getByLabel('Or paste cells from a spreadsheet').fill(PASTED);
  await expect(page.getByRole('alert')).toContainText('No column is known to hold “Maturity date”');
  await page.getByLabel('Meaning of Fin').selectOption('maturity_date');
  await page.getByRole('button', { name: 'day first: 2025-04-03' }).click();
  await expect(page.getByText('1 trade, and 1 row that will be listed as unpriced')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  const largeFigure = page.getByRole('gridcell', { name: '2,000,000,000' });
  await expect.poll(() => largeFigure.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);

  await page.getByRole('gridcell', { name: '<b>x</b>' }).click();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert').getByText('barrier "high" is not a number')).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Quantity' })).toHaveValue('-500');
  await page.getByRole('textbox', { name: 'Barrier', exact: true }).fill('130');
  await page.getByRole('textbox', { name: 'Mark', exact: true }).fill('40');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /^Heston \d\.\d+ ± / })).toBeVisible();
  await expect(page.getByText('Breach')).toBeVisible();
  await expect(page.getByText('Market range')).toBeVisible();
  await expect(page.getByText('What the spread is made of')).toBeVisible();
  const anchored = await page.getByRole('row', { name: /^Heston/ }).textContent();
  await page.locator('label', { hasText: 'As fitted' }).click();
  await expect(page.getByRole('row', { name: /^Heston/ })).not.toHaveText(anchored);
  await expectAccessible(page);

  await page.getByText('Greeks', { exact: true }).click();
  await expect(page.getByRole('gridcell', { name: 'Heston' })).toHaveCount(2);
  await page.getByText('Vary a term').click();
  await page.getByLabel('Vary', { exact: true }).selectOption('barrier');
  await expect(page.getByRole('img', { name: 'Price and range as the barrier varies' })).toBeVisible();

  await page.getByLabel('Reason for the change').fill('From the confirmation');
  await page.getByRole('button', { name: 'Save to the book' }).click();
  await expect(page.getByRole('gridcell', { name: 'Up-and-out call 100, barrier 130, daily' })).toBeVisible();
  await expect(page.getByLabel('Version')).toHaveValue('2');
});

test('a trade is made a weighted basket in its form', async ({ app, page }) => {
  const market = join(app.folder, 'synthetic.csv');
  const rows = ['X', 'Y'].flatMap((name) => QUOTES.map((quote) => `${name},${quote}`));
  writeFileSync(market, ['underlying,date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...rows].join('\n'));
  app.cli('import', market);
  await app.open('book');
  await page.getByRole('button', { name: 'Add a trade' }).first().click();
  await page.getByRole('textbox', { name: 'Trade id' }).fill('B1');
  await page.getByLabel('Add to the basket').selectOption('Y');
  await page.getByRole('combobox', { name: 'Basket', exact: true }).selectOption('average');
  await page.getByLabel('Weight of X').fill('70%');
  await page.getByLabel('Weight of Y').fill('30%');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Save to the book' }).click();
  await expect(page.getByRole('row', { name: /New X\|Y European call 100%, average basket 70%\|30%/ })).toBeVisible();
});

test('an export is repaired in two clicks, and the next day’s file keeps the repairs', async ({ app, page }) => {
  const book = (...ids) =>
    [
      'Deal,Undl,Type,Qty,Strike,Barrier Lvl,Trade Date,Expiry,Cpty',
      ...ids.map((id) => `${id},X,Up and Out Cal1,5,100,130,2024-01-15,2025-03-21,Client`),
    ].join('\n');
  const choose = async (name, text) => {
    await page.getByRole('button', { name: 'Import a book' }).click();
    await page
      .locator('input[type=file]')
      .first()
      .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  };
  await app.open('book');
  await choose('desk-20240314.csv', book('A', 'B', 'C'));
  await page.getByRole('button', { name: 'Confirm the meaning' }).click();
  await page.getByRole('button', { name: 'State that no barrier was hit' }).click();
  await expect(page.getByText('Hand edits (6)')).toBeVisible();
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await choose('positions.csv', book('A', 'B', 'D'));
  await expect(page.getByText(/“desk”: 1 new, 1 gone, 0 changed.* 5 hand edits carried over/)).toBeVisible();
  await expect(page.getByRole('dialog').getByText('not known for 1 running trade: D')).toBeVisible();
  await expectAccessible(page);
});
