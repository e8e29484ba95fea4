import { join } from 'node:path';
import { projectFolder } from '../support/built.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const button = (scope, name) => scope.getByRole('button', { name, exact: true });

test('a workspace of 0.1.0 opens on every screen, and its owner tries and accepts the new defaults', async ({
  app,
  page,
}) => {
  app.cli('restore', join(projectFolder, 'test/fixtures/format-1/workspace.plumbline'));
  await app.open();
  await expect(page.getByText('New defaults are on offer')).toBeVisible();
  for (const link of await page.getByRole('navigation').getByRole('link').all()) {
    await link.click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(await link.innerText());
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
    await expect(page.getByRole('alert').filter({ hasNotText: 'Mark in breach' })).toHaveCount(0);
  }

  await app.open('policy');
  await button(page, 'See what would change…').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('row', { name: /^basis/ })).toContainText(/fitted.*market/);
  await button(dialog, 'Show the effect on the latest run').click();
  await expect(dialog.getByRole('row', { name: /^Price uncertainty/ })).toBeVisible({ timeout: 60_000 });
  await expectAccessible(page);
  await dialog.getByRole('button', { name: /^Accept as version/ }).click();
  await expect(page.getByText('New defaults are on offer')).toBeHidden();
  expect(app.cli('policy', 'show').policy.basis).toBe('market');
});

test('the settings of the market basis are edited and saved', async ({ app, page }) => {
  await app.open('policy');
  await page.getByText('Basis and what counts').click();
  await page.getByLabel('Assumed half-spread').fill('0.4');
  await page.getByLabel('Then fade out over').fill('25');
  await page.getByLabel('Independent price').selectOption('local-vol · exact · full');
  await button(page, 'Add an exclusion').click();
  const exclusion = page.getByRole('group', { name: 'Exclusion 2' });
  for (const [label, option] of [
    ['Leave out', 'Merton'],
    ['For', 'Barrier'],
  ]) {
    await exclusion.getByLabel(label, { exact: true }).click({ force: true });
    await page
      .getByRole('option', { name: new RegExp(`^${option}`) })
      .first()
      .click();
    await page.keyboard.press('Escape');
  }
  await exclusion.getByLabel('Reason').fill('Not approved.');
  await page.getByRole('radio', { name: 'Fitted basis' }).check();
  await expectAccessible(page);
  await page.getByText('Reserves and currencies').click();
  await button(page, 'Add a booked reserve').click();
  await page.getByLabel('Amount').fill('250000');
  await page.getByRole('textbox', { name: 'Currency', exact: true }).fill('eur');
  await button(page, 'Save as version 2').click();
  await expect(page.getByText('Version 2 is in force')).toBeVisible();
  expect(app.cli('policy', 'show').policy).toMatchObject({
    basis: 'fitted',
    anchoring: { halfSpread: 0.004 },
    admission: { fade: 0.25 },
    referenceCell: { model: 'local-vol', functional: 'exact' },
    exclusions: [{}, { models: ['merton'], products: ['barrier'], reason: 'Not approved.' }],
    prudence: { bookedReserves: [{ amount: 250_000, currency: 'EUR' }] },
  });
});
