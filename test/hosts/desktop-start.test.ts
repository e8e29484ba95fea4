// A first launch in awkward conditions: a relative data folder, a maximized window and a machine with many cores.
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { distFolder, projectFolder } from '../support/built.ts';
import { launchDesktop, openPage } from '../support/electron/launch.ts';
import { scratchFolder } from '../support/service.ts';

const CHROMIUM_INSTANCE_LIMIT = 124;

const home = scratchFolder();
let desktop;

beforeAll(async () => {
  writeFileSync(join(home, 'desktop.json'), '{ "maximized": true }');
  process.argv.push('--threads=128');
  desktop = await launchDesktop(distFolder, relative(process.cwd(), home));
});
afterAll(() => desktop.window.close());

test('a relative PLUMBLINE_HOME is taken from the working folder', () => {
  expect(desktop.seen.userData).toBe(join(home, 'electron'));
  const { recentWorkspaces } = JSON.parse(readFileSync(join(home, 'desktop.json'), 'utf8'));
  expect(recentWorkspaces).toEqual([join(home, 'workspace.plumbline')]);
});

test('the window appears, as it was left, though ready-to-show never comes', () => {
  expect(desktop.window).toMatchObject({ visible: true, maximized: true });
});

test("the engine's threads stay within Chromium's WebAssembly memory, even while all are being replaced", async () => {
  const status = openPage(desktop).host.status();
  await vi.waitUntil(() => desktop.seen.engines.length > 0, { interval: 1, timeout: 30_000 });
  const [engine] = desktop.seen.engines;
  engine.kill('SIGKILL');
  await status;
  const threads = Number(engine.spawnargs.at(-1));
  const kernels = globSync('src/engine/**/assembly/index.ts', { cwd: projectFolder }).length;
  expect(threads).toBeGreaterThan(8);
  expect((2 * threads + 1) * kernels).toBeLessThan(CHROMIUM_INSTANCE_LIMIT);
});
