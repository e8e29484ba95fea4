// The real main and preload bundles, against a stand-in for Electron whose utility process is a real child process.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { distFolder } from '../support/built.ts';
import { launchDesktop, openPage } from '../support/electron/launch.ts';
import { isPrevented } from '../support/electron/stand-in.ts';
import { exampleValidation, quickOverrides } from '../support/example.ts';
import { scratchFolder } from '../support/service.ts';

const home = scratchFolder();
let desktop;
let page;

beforeAll(async () => {
  desktop = await launchDesktop(distFolder, home);
  page = openPage(desktop);
});
afterAll(() => {
  for (const engine of desktop.seen.engines) engine.kill();
});

test('the window is isolated and sandboxed, and can neither navigate nor open another', () => {
  const { window, seen } = desktop;
  expect(window.options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(window.loaded).toEqual(['app://plumbline/']);
  for (const url of ['https://other.example/', 'file:///book.csv', 'app://plumbline/other.html', 'app://other/']) {
    expect(isPrevented(window.webContents, 'will-navigate', { url })).toBe(true);
  }
  expect(window.openWindow({ url: 'https://other.example' })).toEqual({ action: 'deny' });
  expect(seen.checkPermission(null, 'media')).toBe(false);
  expect(Object.keys(page.bridge)).toEqual(['post', 'onMessage', 'onMenuCommand', 'saveFile']);
});

test('the page may reload itself, as "Open it" does after a restore', () => {
  for (const url of ['app://plumbline/', 'app://plumbline/#/grid?run=1']) {
    expect(isPrevented(desktop.window.webContents, 'will-navigate', { url })).toBe(false);
  }
});

test('the scheme serves the renderer folder and nothing else, and the network is shut', async () => {
  const { serve, beforeRequest, spellCheck } = desktop.seen;
  const index = await serve({ url: 'app://plumbline/' });
  expect(await index.text()).toContain('<div id="root">');
  expect(index.headers.get('content-security-policy')).toContain("connect-src 'none'");
  for (const url of ['app://plumbline/../cli.js', 'app://plumbline/..%2fcli.js', 'app://other/index.html']) {
    expect((await serve({ url })).status).toBe(404);
  }
  const decisions = [];
  for (const url of ['app://plumbline/index.html', 'https://other.example/', 'file:///notes.txt']) {
    beforeRequest({ url }, ({ cancel }) => decisions.push(cancel));
  }
  expect(decisions).toEqual([false, true, true]);
  expect(spellCheck).toBe(false);
});

test('a run goes through the utility process, with progress on the task bar and a notice at its end', async () => {
  const { headline } = await page.call('runs.validate', exampleValidation());
  expect(headline.verdicts.pass).toBeGreaterThan(10);
  expect(desktop.seen.engines).toHaveLength(1);
  expect(desktop.window.progress.some((fraction) => fraction > 0)).toBe(true);
  expect(desktop.window.progress.at(-1)).toBe(-1);
  expect(desktop.seen.notifications.at(-1).title).toBe('Validation finished');
});

test('a file is saved where the user says, whatever name the page gives it', async () => {
  const filePath = join(home, 'report.pdf');
  desktop.seen.answers.push({ filePath });
  const report = await page.call('reports.render', { run: 'latest', format: 'pdf' });
  expect(await page.bridge.saveFile({ ...report, name: '../../elsewhere.pdf' })).toBeNull();
  expect(desktop.seen.questions.at(-1).defaultPath).toBe('elsewhere.pdf');
  expect(readFileSync(filePath, 'latin1')).toMatch(/^%PDF/);
});

test('another origin is not served', async () => {
  const foreign = openPage(desktop, { senderFrame: { url: 'https://other.example/' } });
  foreign.call('preferences.set', { key: 'foreign', value: 1 });
  expect(await foreign.bridge.saveFile({ name: 'a.txt', bytes: new Uint8Array(1) })).toBe('Refused.');
  expect(await page.call('preferences.all', {})).toEqual({});
});

test('quitting in a run asks first, and a killed engine fails the run and starts again', async () => {
  const started = once(page.events, 'activities');
  const run = page.call('runs.validate', exampleValidation({ ...quickOverrides, simulation: { paths: 50_000_000 } }));
  await started;
  desktop.seen.answers.push(0);
  desktop.window.close();
  expect(desktop.seen.questions.at(-1).message).toBe('Validation is still running.');
  expect(desktop.window.destroyed).toBe(false);

  await expect.poll(async () => (await page.call('runs.list', {}))[0].isRunning, { timeout: 30_000 }).toBe(true);
  desktop.seen.engines[0].kill('SIGKILL');
  await expect(run).rejects.toThrow(/engine process stopped/);
  expect((await page.host.status()).value.engine.pid).toBe(desktop.seen.engines[1].pid);
  expect(readFileSync(join(home, 'plumbline.log'), 'utf8')).toMatch(/engine process stopped/);
});

test('menus reach the page, and switch between recent workspaces', async () => {
  const commands = [];
  page.bridge.onMenuCommand((command) => commands.push(command));
  desktop.menuItem('Price grid').click();
  desktop.menuItem('Import Book…').click();
  expect(commands).toEqual([{ screen: 'grid' }, { dialog: 'import-book' }]);

  desktop.seen.answers.push({ filePath: join(home, 'second.plumbline') });
  await desktop.menuItem('New Workspace…').click();
  expect(await page.call('runs.list', {})).toEqual([]);
  const recent = desktop.menuItem('Open Recent').submenu;
  expect(recent.map(({ label }) => label)).toEqual([join(home, 'second.plumbline'), join(home, 'workspace.plumbline')]);
  recent[1].click();
  expect(await page.call('runs.list', {})).toHaveLength(2);
  expect(desktop.window.loaded).toHaveLength(3);
});

test('a second launch brings the window forward, and closing remembers it', () => {
  desktop.electron.app.emit('second-instance', {}, [], home, {});
  expect(desktop.seen.windows).toHaveLength(1);
  expect(desktop.window.wasFocused).toBe(true);
  desktop.window.close();
  expect(desktop.seen.hasQuit).toBe(true);
  expect(JSON.parse(readFileSync(join(home, 'desktop.json'), 'utf8')).bounds).toEqual(desktop.window.getNormalBounds());
});
