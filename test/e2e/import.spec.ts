import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DATE, NATIVE_VOLS, OPTIONS, SIDES, SPOT } from '../import/invented-quotes.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const textOf = (rows, delimiter = ',') => rows.map((row) => row.join(delimiter)).join('\n');

async function openDialog(page) {
  await page.getByRole('button', { name: 'Import market data' }).first().click();
  return page.getByRole('dialog');
}

test('a dropped file with no header is mapped once, and the command line reuses the mapping', async ({ page, app }) => {
  const rowsOn = (date) => SIDES.map(({ days, strike, type, price }) => [date, days, strike, type, price]);
  await app.open('market');
  const dialog = await openDialog(page);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'bare.dat'));
      return transfer;
    },
    textOf(rowsOn(DATE), '\t'),
  );
  await dialog.getByText('Drop files or a folder here').dispatchEvent('drop', { dataTransfer });
  await expect(dialog.getByText('bare.dat has no header')).toBeVisible();

  for (const [letter, role] of Object.entries({ A: 'date', B: 'days', C: 'strike', D: 'option-type', E: 'price' })) {
    await dialog.getByLabel(`Meaning of column ${letter}`).selectOption(role);
  }
  await expect(dialog.getByText('Underlying needed')).toBeVisible();
  await dialog.getByLabel('Underlying', { exact: true }).fill('IDX');
  await expect(dialog.getByRole('img', { name: `Implied vols of ${DATE}` })).toBeVisible();
  await expect(dialog.getByText('spot 5,000.00, 21 quotes in 3 expiries')).toBeVisible();
  await expectAccessible(page);
  await dialog.getByLabel('Save as a mapping named').fill('Bare');
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByText('Stored 1 new day.')).toBeVisible();
  await expect(page).toHaveURL(/underlying=IDX&date=2024-03-13/);

  const next = join(app.folder, 'next.dat');
  writeFileSync(next, textOf(rowsOn('2024-03-14'), '\t'));
  const { days } = app.cli('import', next, '--underlying', 'IDX', '--mapping', 'Bare');
  expect(days).toMatchObject([{ date: '2024-03-14', quotes: 21 }]);
});

test('pasted cells are asked about, and a folder is read whole', async ({ page, app }) => {
  await app.open('market');
  const dialog = await openDialog(page);
  const cells = [
    ['Date', 'Spot', 'Days', 'Strike', 'Vol'],
    ...OPTIONS.map((o) => ['03/04/2024', SPOT, o.days, o.strike, o.vol]),
  ];
  await dialog.getByLabel('Or paste cells from a spreadsheet').fill(textOf(cells, '\t'));
  await dialog.getByRole('button', { name: 'day first: 2024-04-03' }).click();
  await expect(dialog.getByText('Rate needed')).toBeVisible();
  await dialog.getByLabel('Flat rate (%)').fill('4');
  await dialog.getByLabel('Underlying', { exact: true }).fill('IDX');
  await expect(dialog.getByText('2024-04-03 (new)')).toBeVisible();
  await expect(dialog.getByText('the yield is taken as zero')).toBeVisible();

  const folder = join(app.folder, 'daily');
  mkdirSync(folder);
  for (const day of ['20240312', '20240313']) {
    writeFileSync(join(folder, `vols_${day}.csv`), textOf(NATIVE_VOLS.map((row) => row.slice(1))));
  }
  writeFileSync(join(folder, 'notes.pdf'), 'not a table');
  await dialog.getByRole('button', { name: 'Choose other files' }).click();
  await dialog.getByLabel('Folder to import').setInputFiles(folder);
  await dialog.getByLabel('Underlying', { exact: true }).fill('IDX');
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByText('Stored 2 new days.')).toBeVisible();
});

async function chooseFiles(page, app, files) {
  await app.open('market');
  const dialog = await openDialog(page);
  await dialog.getByLabel('Files to import').setInputFiles(files);
  return dialog;
}

const csvUpload = (name, rows) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(textOf(rows)) });

test('several underlyings are imported at once, with a list of dividends', async ({ page, app }) => {
  const rowsOf = (name, scale) =>
    NATIVE_VOLS.slice(1).map((row) => [name, ...row.with(1, SPOT * scale).with(3, row[3] * scale)]);
  const dialog = await chooseFiles(page, app, [
    csvUpload('quotes.csv', [['underlying', ...NATIVE_VOLS[0]], ...rowsOf('BIG', 1), ...rowsOf('SMALL', 0.01)]),
    csvUpload('small-dividends.csv', [
      ['Date', 'Dividend'],
      ['2024-05-03', 0.3],
    ]),
  ]);
  await expect(dialog.getByText('SMALL, 2024-03-13 (new): spot 50.0')).toBeVisible();
  await expect(dialog.getByText('dividends.csv holds dividends')).toBeVisible();
  await dialog.getByLabel('Underlying to show').selectOption('SMALL');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByText('Stored 2 new days, 1 dividend.')).toBeVisible();
  expect(app.cli('market').days.map(({ underlying }) => underlying)).toEqual(['BIG', 'SMALL']);

  await page.getByRole('tab', { name: 'Dividends' }).click();
  await expect(page.getByRole('gridcell', { name: '2024-05-03' })).toBeVisible();
  await page.getByRole('button', { name: 'Remove the list…' }).click();
  await page.getByRole('button', { name: 'Confirm' }).click();
  await expect(page.getByText('No dividends of SMALL are listed')).toBeVisible();
  await page.getByRole('tab', { name: 'Correlations' }).click();
  await expect(page.getByRole('gridcell', { name: 'Missing' })).toBeVisible();
  await page.getByRole('tab', { name: 'Currencies' }).click();
  await page.getByLabel('Currency of SMALL').fill('chf');
  await page.getByRole('button', { name: 'Set', exact: true }).click();
  await expect(page.getByRole('gridcell', { name: 'Set by a user' })).toBeVisible();
  await expectAccessible(page);
});

test("a workbook's sheets are read together, or as chosen", async ({ page, app }) => {
  const path = fileURLToPath(new URL('../fixtures/field-cases/monitor-sheet-an-expiry.xlsx', import.meta.url));
  const dialog = await chooseFiles(page, app, path);
  await dialog.getByLabel('Underlying', { exact: true }).fill('ABC');
  await expect(dialog.getByText('15 quotes in 3 expiries')).toBeVisible();
  await dialog.getByPlaceholder('All that belong together').click();
  for (const name of ['Jun', 'Mar']) await page.getByRole('option', { name, exact: true }).click();
  await expect(dialog.getByText('10 quotes in 2 expiries')).toBeVisible();
  await dialog.getByLabel('Flat rate (%)').fill('95');
  await expect(dialog.getByText('A rate of 95% a year is not believed')).toBeVisible();
});

test('unknown words for call and put are asked about', async ({ page, app }) => {
  const rows = SIDES.map((o) => [DATE, SPOT, 0.04, o.expiry, o.strike, o.type === 'call' ? 'osto' : 'myynti', o.vol]);
  const dialog = await chooseFiles(
    page,
    app,
    csvUpload('vols.csv', [['date', 'spot', 'rate', 'expiry', 'strike', 'call_put', 'iv'], ...rows]),
  );
  await dialog.getByLabel('Underlying', { exact: true }).fill('IDX');
  await dialog.getByRole('button', { name: 'osto' }).click();
  await expect(dialog.getByText('21 quotes in 3 expiries')).toBeVisible();
});
