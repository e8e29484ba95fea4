import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import react from '@vitejs/plugin-react';
import { build as bundle } from 'esbuild';
import { build as buildPages } from 'vite';
import { buildKernels } from './build-kernels.ts';

const projectFolder = join(import.meta.dirname, '..');
const { values } = parseArgs({ options: { out: { type: 'string', default: 'dist' } } });
const outFolder = resolve(projectFolder, values.out);

/** These load files of their own at run time, so they are installed, not bundled. */
const EXTERNAL = ['electron', 'better-sqlite3', 'tinypool', 'pdfmake'];

async function bundleProcesses(): Promise<void> {
  await bundle({
    absWorkingDir: projectFolder,
    entryPoints: {
      cli: 'src/main/hosts/cli/main.ts',
      'electron-main': 'src/main/hosts/electron/main.ts',
      'engine-entry': 'src/main/compute/engine-entry.ts',
      'worker-entry': 'src/main/compute/worker-entry.ts',
    },
    outdir: outFolder,
    bundle: true,
    platform: 'node',
    target: 'node24',
    format: 'esm',
    external: EXTERNAL,
    // Bundled CommonJS libraries still call require for Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  });
}

/** A sandboxed preload is one CommonJS file. */
async function bundlePreload(): Promise<void> {
  await bundle({
    entryPoints: [join(projectFolder, 'src/main/hosts/electron/preload.ts')],
    outfile: join(outFolder, 'preload.cjs'),
    bundle: true,
    format: 'cjs',
    external: EXTERNAL,
  });
}

async function bundleRenderer(): Promise<void> {
  await buildPages({
    configFile: false,
    root: join(projectFolder, 'src/renderer'),
    base: './',
    logLevel: 'warn',
    plugins: [react()],
    build: {
      outDir: join(outFolder, 'renderer'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 6000,
      reportCompressedSize: false,
    },
  });
}

await buildKernels();
await Promise.all([bundleProcesses(), bundlePreload(), bundleRenderer()]);
// Outside Electron's archive the entries cannot see the project's own package.json.
await writeFile(join(outFolder, 'package.json'), '{ "type": "module" }\n');
