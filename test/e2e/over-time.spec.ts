import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bookCsv, DEAR_CALL, surfaceCsv } from '../risk/flat-world.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

test('a decision is reconfirmed on the next day, and the trade is followed over both', async ({ app, page }) => {
  const [book, market] = ['book.csv', 'idx.csv'].map((name) => join(app.folder, name));
  writeFileSync(book, bookCsv(DEAR_CALL));
  const validate = (day) => {
    writeFileSync(market, surfaceCsv(day));
    const grid = ['--models', 'black-scholes', '--functionals', 'ai', '--paths', '500'];
    app.cli('validate', '--book', book, '--market', market, '--underlying', 'IDX', ...grid);
  };
  validate({});
  app.cli(
    'sign-off',
    'decide',
    '--all',
    '--decision',
    'accept',
    '--comment',
    'A broker agrees',
    '--owner',
    'Head of flow',
  );
  validate({ date: '2025-01-16', spot: 98 });

  await app.open('sign-off');
  await expect(page.getByText('Open for 1 trading day, since 2025-01-15')).toBeVisible();
  await page.getByRole('button', { name: 'Reconfirm 1 earlier decision…' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('was accepted on 2025-01-15, and it is now');
  await dialog.getByRole('button', { name: 'Reconfirm' }).click();
  await expect(dialog).toContainText('None can be reconfirmed as it stands');
  await dialog.getByLabel(/all the same/).check();
  await dialog.getByRole('button', { name: 'Reconfirm' }).click();
  await expect(page.getByRole('gridcell', { name: 'Accept, reconfirmed' })).toBeVisible();

  await page.getByRole('main').getByRole('link', { name: 'Over time' }).click();
  await expect(page.getByText('owner Head of flow')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Change from 2025-01-15 to 2025-01-16' })).toContainText(/Spot-1\.03/);
  await expectAccessible(page);
});
