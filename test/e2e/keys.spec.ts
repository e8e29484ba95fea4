import { expect, test } from './fixtures.ts';

test('Alt and a digit choose a screen, whatever character the keyboard makes of them', async ({ app, page }) => {
  await app.open();
  await expect(page).toHaveTitle(/^Overview/);
  await page.keyboard.press('Alt+0');
  await expect(page).toHaveTitle(/^Log/);
  for (const [key, code, title] of [
    ['™', 'Digit2', /^Market/], // macOS
    ['"', 'Digit3', /^Book/], // a French keyboard
  ]) {
    await page.dispatchEvent('body', 'keydown', { key, code, altKey: true });
    await expect(page).toHaveTitle(title);
  }
});
