// electron-builder packs the real app around a dummy of Electron's binary; the result then has to work on its own.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectFolder } from '../support/built.ts';
import { launchDesktop, openPage } from '../support/electron/launch.ts';
import { exampleValidation } from '../support/example.ts';
import { scratchFolder } from '../support/service.ts';

const require = createRequire(import.meta.url);
const fromBuilder = createRequire(require.resolve('app-builder-lib'));

/** The marker that precedes the fuses in Electron's binary; then the wire's version and length. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\u0001\u0009';
const DEFAULT_FUSES = '101100011';

test("electron-builder.yml meets the builder's schema and names all three platforms", async () => {
  const { getConfig, validateConfiguration } = require('app-builder-lib/out/util/config/config');
  const logger = new (fromBuilder('builder-util').DebugLogger)(false);
  const config = await getConfig(projectFolder, null, null);
  await validateConfiguration(config, logger);
  expect([config.win, config.mac, config.linux].map(({ target }) => target[0])).toEqual(['nsis', 'dmg', 'AppImage']);
  await expect(validateConfiguration({ ...config, asarUnpak: [] }, logger)).rejects.toThrow(/asarUnpak/);
});

describe.runIf(process.platform === 'linux')('the packaged app', () => {
  const folder = scratchFolder();
  const packed = join(folder, 'release', process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const archive = join(packed, 'resources/app.asar');

  beforeAll(() => {
    mkdirSync(join(folder, 'electron/resources'), { recursive: true });
    writeFileSync(join(folder, 'electron/electron'), FUSE_HEADER + DEFAULT_FUSES);
    const flags = [`-c.electronDist=${join(folder, 'electron')}`, `-c.directories.output=${join(folder, 'release')}`];
    execFileSync(process.execPath, [require.resolve('electron-builder/cli.js'), '--linux', '--dir', ...flags], {
      cwd: projectFolder,
      env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
    });
    // Plain Node cannot read the archive, so a folder of the same name takes its place.
    fromBuilder('@electron/asar').extractAll(archive, `${archive}.folder`);
    renameSync(archive, `${archive}.packed`);
    renameSync(`${archive}.folder`, archive);
  });

  test('has its fuses set, keeps the WebAssembly trap handlers, and holds no second Node', () => {
    expect(readFileSync(join(packed, 'plumbline'), 'latin1')).toBe(`${FUSE_HEADER}010011001`);
    expect(existsSync(join(archive, 'node_modules/node'))).toBe(false);
  });

  test('stores, prices on worker threads and reports, with no file of the checkout', async () => {
    const desktop = await launchDesktop(join(archive, 'dist'), join(folder, 'home'));
    const page = openPage(desktop);
    try {
      const { id } = await page.call('runs.validate', exampleValidation());
      const { bytes } = await page.call('reports.render', { run: id, format: 'pdf' });
      expect(Buffer.from(bytes).toString('latin1')).toMatch(/^%PDF/);
      expect((await page.host.status()).value.engine.notice).toBeNull();
      expect(desktop.seen.engines[0].spawnargs.join(' ')).toContain('app.asar.unpacked');
      expect((await desktop.seen.serve({ url: 'app://plumbline/' })).status).toBe(200);
    } finally {
      desktop.window.close();
    }
  });
});
