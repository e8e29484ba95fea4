import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  globalSetup: './test/e2e/require-browser.ts',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  // The bundles are tested as they are built, not as Playwright would rewrite them.
  build: { external: ['**/dist/*.js', '**/out/*/*.js'] },
  use: { viewport: { width: 1280, height: 800 }, colorScheme: 'light' },
});
