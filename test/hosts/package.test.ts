// electron-builder packs the real app around a dummy of Electron's binary; the result then has to work on its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectFolder } from '../support/built.ts';
import { launchDesktop, openPage } from '../support/electron/launch.ts';
import { exampleValidation, quickFlags, validateExample } from '../support/example.ts';
import { scratchFolder } from '../support/service.ts';

const require = createRequire(import.meta.url);
const fromBuilder = createRequire(require.resolve('app-builder-lib'));

/** The marker that precedes the fuses in Electron's binary; then the wire's version and length. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\u0001\u0009';
const DEFAULT_FUSES = '101100011';
const DUMMY_ELECTRON = '#!/bin/sh\necho "window $*"\nexit\n';

/** The builder would download fpm to write the .deb. This one writes its arguments in the package's place. */
const DUMMY_FPM = `#!/bin/sh
for argument; do case $argument in *.deb) package=$argument ;; esac; done
printf '%s\\n' "$@" > "$package"
`;

test("electron-builder.yml meets the builder's schema and names all three platforms", async () => {
  const { getConfig, validateConfiguration } = require('app-builder-lib/out/util/config/config');
  const logger = new (fromBuilder('builder-util').DebugLogger)(false);
  const config = await getConfig(projectFolder, null, null);
  await validateConfiguration(config, logger);
  expect([config.win, config.mac, config.linux].map(({ target }) => target[0])).toEqual(['nsis', 'dmg', 'deb']);
  await expect(validateConfiguration({ ...config, asarUnpak: [] }, logger)).rejects.toThrow(/asarUnpak/);
});

describe.runIf(process.platform === 'linux')('the packaged app', () => {
  const folder = scratchFolder();
  const packed = join(folder, 'release', process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const archive = join(packed, 'resources/app.asar');

  beforeAll(() => {
    mkdirSync(join(folder, 'electron/resources'), { recursive: true });
    writeFileSync(join(folder, 'electron/electron'), DUMMY_ELECTRON + FUSE_HEADER + DEFAULT_FUSES, { mode: 0o755 });
    writeFileSync(join(folder, 'fpm'), DUMMY_FPM, { mode: 0o755 });
    const flags = [`-c.electronDist=${join(folder, 'electron')}`, `-c.directories.output=${join(folder, 'release')}`];
    execFileSync(process.execPath, [require.resolve('electron-builder/cli.js'), '--linux', 'deb', ...flags], {
      cwd: projectFolder,
      env: { ...process.env, NO_UPDATE_NOTIFIER: '1', CUSTOM_FPM_PATH: join(folder, 'fpm') },
    });
    // Plain Node cannot read the archive, so a folder of the same name takes its place.
    fromBuilder('@electron/asar').extractAll(archive, `${archive}.folder`);
    renameSync(archive, `${archive}.packed`);
    renameSync(`${archive}.folder`, archive);
  });

  test('has its fuses set, keeps the WebAssembly trap handlers, and holds no Node in its archive', () => {
    expect(readFileSync(join(packed, 'plumbline-desktop'), 'latin1')).toBe(`${DUMMY_ELECTRON}${FUSE_HEADER}000011001`);
    expect(readdirSync(join(archive, 'node_modules')).filter((name) => name.startsWith('node-linux'))).toEqual([]);
  });

  test('the .deb puts the command line on the PATH', () => {
    const deb = readdirSync(join(folder, 'release')).find((name) => name.endsWith('.deb'));
    const args = readFileSync(join(folder, 'release', deb), 'utf8').split('\n');
    expect(args).toContain(`${packed}/=/opt/Plumbline`);
    const [launcher] = args.find((argument) => argument.endsWith('=/usr/bin/plumbline')).split('=');
    const [, target] = readFileSync(join(projectFolder, launcher), 'utf8').match(/exec \/opt\/Plumbline\/(\S+)/);
    expect(existsSync(join(packed, target))).toBe(true);
    expect(existsSync(join(packed, 'resources/docs/desktop.md'))).toBe(true);
  });

  describe('has a command line', () => {
    const link = join(folder, 'a link');
    /** The shell's own tools, and no Node. */
    const env = { PATH: join(folder, 'tools'), PLUMBLINE_HOME: join(folder, 'command-home') };
    const run = (args, more) => execFileSync(link, args, { cwd: folder, env: { ...env, ...more }, encoding: 'utf8' });

    beforeAll(() => {
      symlinkSync(join(packed, 'resources/bin/plumbline'), link);
      mkdirSync(env.PATH);
      for (const tool of ['dirname', 'readlink']) {
        symlinkSync(execFileSync('which', [tool], { encoding: 'utf8' }).trim(), join(env.PATH, tool));
      }
    });

    test('that validates, reports and verifies on a machine with no Node', () => {
      run([...validateExample, ...quickFlags, '--threads', '1', '--report', 'report.pdf']);
      expect(readFileSync(join(folder, 'report.pdf'), 'latin1')).toMatch(/^%PDF/);
      expect(JSON.parse(run(['verify', '--json'])).problems).toEqual([]);
    });

    test('that opens the installed window, or serves the app to a browser', async () => {
      expect(run(['app', '--threads', '3'], { DISPLAY: ':0' })).toBe('window --threads=3\n');
      const host = spawn(link, ['app', '--no-open', '--json'], { env });
      try {
        const [printed] = await once(host.stdout, 'data');
        expect(await (await fetch(JSON.parse(printed).url)).text()).toContain('<div id="root">');
      } finally {
        host.kill();
      }
    });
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

      desktop.electron.app.isPackaged = true;
      process.resourcesPath = join(packed, 'resources');
      desktop.seen.answers.push({ response: 0 });
      await desktop.menuItem('Command Line…').click();
      const listed = execFileSync('sh', ['-c', `${desktop.seen.clipboard} runs list`], { encoding: 'utf8' });
      expect(listed).toContain(id);
    } finally {
      desktop.window.close();
    }
  });
});
