import { readFileSync } from 'node:fs';
import { exampleBook, exampleMarket, quickPolicy } from '../support/example.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });

async function chooseFile(page, opener, path) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles(path);
}

async function download(page, opener) {
  const [file] = await Promise.all([page.waitForEvent('download'), opener.click()]);
  return file.path();
}

async function importFile(page, opener, path) {
  const dialog = page.getByRole('dialog');
  await button(page, opener).click();
  await dialog.locator('input[type=file]').first().setInputFiles(path);
  await button(dialog, /^Import/).click();
  await expect(dialog).toBeHidden();
}

async function describeNewKey(dialog, name, passphrase) {
  await dialog.getByLabel('Your name').fill(name);
  await dialog.getByLabel('New passphrase').fill(passphrase);
  await dialog.getByLabel('The same again').fill(passphrase);
}

test('from import to approval by a second person to the exported report', async ({ page, app }) => {
  const dialog = page.getByRole('dialog');
  const step = (name) => page.getByRole('region', { name });
  app.cli('policy', 'set', ...quickPolicy);

  await test.step('import and validate', async () => {
    await app.open();
    await importFile(page, 'Import market data…', exampleMarket);
    await importFile(page, 'Import a book…', exampleBook);
    await button(page, 'Validate…').last().click();
    await button(dialog, 'Start').click();
    await expect(dialog).toBeHidden();
    const notice = page.locator('[aria-live]', { hasText: 'Validation finished' });
    await expect(notice).toContainText(/\d+ breach, .*; reserve [\d,]+/);
    await notice.getByRole('link', { name: 'See the verdicts' }).click();
    await expect(page.getByRole('region', { name: 'Marks, worst first' })).toContainText(/Not passed \d+/);
    await page.getByRole('link', { name: 'Sign-off', exact: true }).click();
  });

  await test.step('an outside price is typed in, and stands in a new run', async () => {
    await button(page, 'Outside prices…').click();
    await dialog.getByLabel('Price of one unit').fill('1');
    await dialog.getByLabel('Source').fill('Broker 1');
    await button(dialog, 'Add').click();
    await expect(dialog.getByRole('row', { name: /Broker 1/ })).toContainText('Typed in');
    await expectAccessible(page);
    await button(dialog, /^Validate .* again/).click();
    await expect(dialog).toBeHidden();
    await page.getByRole('link', { name: 'Overview', exact: true }).click();
    await expect(page.getByText('The outside price of 1.0000 (Broker 1)')).toBeVisible();
    await page.getByRole('link', { name: 'Price grid', exact: true }).click();
    await expect(page.getByRole('columnheader', { name: 'Outside price' })).toBeVisible();
    await page.getByRole('link', { name: 'Sign-off', exact: true }).click();
  });

  await test.step('settle one breach, then all the others', async () => {
    await expect(button(page, 'Sign as preparer…')).toBeDisabled();
    await page.getByRole('gridcell', { name: 'BAR-03', exact: true }).click();
    await page.getByText('Adjust', { exact: true }).click();
    await page.getByLabel('New mark').fill('12.5');
    await page.getByRole('textbox', { name: 'Comment' }).fill('<b>Re-marked</b>');
    await button(page, 'Apply to 1 selected').click();
    await expect(dialog).toContainText('the adjusted mark of 12.500 is outside the range');
    await button(dialog, 'Record it anyway').click();
    await expect(page.getByRole('row', { name: /BAR-03/ })).toContainText(
      /Adjust to 12.500: breach.*<b>Re-marked<\/b>/,
    );
    await expect(step('Effect of the decisions')).toContainText('1 mark adjusted');
    await page.getByText('Escalate', { exact: true }).click();
    await page.getByRole('textbox', { name: 'Comment' }).fill('Sent to the head of the desk');
    await button(page, /open breach/).click();
    await expect(step('1. Settle exceptions')).toContainText('Done');
  });

  await test.step('the preparer makes a key and starts the register', async () => {
    await button(page, 'Sign as preparer…').click();
    await expect(dialog).toContainText('no register of signers yet');
    await describeNewKey(dialog, 'Preparer A', 'passphrase of A');
    await button(dialog, 'Sign').click();
    await expect(step('2. Prepare')).toContainText('Preparer A');
  });

  await test.step('a second person is admitted and approves', async () => {
    await button(page, 'Approve…').click();
    await expect(dialog).toContainText('BAR-03: the adjusted mark of 12.500');
    await describeNewKey(dialog, 'Approver B', 'passphrase of B');
    await dialog.getByLabel('Administrator’s passphrase').fill('a wrong guess');
    await button(dialog, 'Sign the approval').click();
    await expect(dialog.getByRole('alert')).toContainText('does not unlock the key of Preparer A');
    await dialog.getByLabel('Administrator’s passphrase').fill('passphrase of A');
    await dialog.getByLabel('Passphrase', { exact: true }).fill('passphrase of B');
    await button(dialog, 'Sign the approval').click();
    await expect(step('3. Approve')).toContainText(/Approver B.*In the register/);
    await expectAccessible(page);
  });

  await test.step('the report names both', async () => {
    const report = async (format) => {
      await button(step('4. Report'), 'Report').click();
      return readFileSync(await download(page, page.getByRole('menuitem', { name: format })));
    };
    const pdf = await report('PDF');
    expect(pdf.subarray(0, 5).toString()).toBe('%PDF-');
    expect(JSON.parse((await report('JSON')).toString()).signOff).toMatchObject({
      status: 'approved',
      signatures: [{ name: 'Preparer A' }, { name: 'Approver B' }],
    });
  });

  await test.step('the evidence and the workspace verify', async () => {
    const evidence = await download(page, button(page, 'Export evidence'));
    await page.getByRole('link', { name: 'Log', exact: true }).click();
    await expect(page.getByRole('row', { name: /sign-off\.approve/ })).toContainText('Approver B');
    await chooseFile(page, button(page, 'Verify an evidence file…'), evidence);
    await expect(dialog).toContainText(/All holds.*fitted and priced again/);
    await button(dialog, 'Close').click();
    await button(page, 'Verify the workspace').click();
    await expect(page.getByRole('dialog', { name: 'of the workspace' })).toContainText(/All holds.*Log anchor/);
  });
});
