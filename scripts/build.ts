import { glob, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import react from '@vitejs/plugin-react';
import { type BuildOptions, build as bundle, type Plugin } from 'esbuild';
import { build as buildPages } from 'vite';
import { buildKernels } from './build-kernels.ts';

const projectFolder = join(import.meta.dirname, '..');
const { values } = parseArgs({ options: { out: { type: 'string', default: 'dist' } } });
const outFolder = resolve(projectFolder, values.out);

/** These load files of their own at run time, so they are installed, not bundled. */
const EXTERNAL = ['electron', 'better-sqlite3', 'tinypool', 'pdfmake'];

/** Zod's forty other languages would be a tenth of all that a process loads. */
const englishOnly: Plugin = {
  name: 'english-only',
  setup(build): void {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

const FOR_NODE = {
  absWorkingDir: projectFolder,
  outdir: outFolder,
  bundle: true,
  platform: 'node',
  target: 'node24',
  format: 'esm',
  external: EXTERNAL,
  plugins: [englishOnly],
  // Bundled CommonJS libraries still call require for Node's own modules.
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
} satisfies BuildOptions;

/** What the source imports with `import()` is a chunk, which a process loads only if it gets there. */
async function bundleProcesses(): Promise<void> {
  const { metafile } = await bundle({
    ...FOR_NODE,
    entryPoints: {
      cli: 'src/main/hosts/cli/main.ts',
      'engine-entry': 'src/main/compute/engine-entry.ts',
      'worker-entry': 'src/main/compute/worker-entry.ts',
    },
    splitting: true,
    // Beside the entries, since modules find the other files of the build from their own place.
    chunkNames: 'chunk-[hash]',
    metafile: true,
  });
  const written = Object.keys(metafile.outputs).map((path) => basename(path));
  for await (const name of glob('chunk-*.js', { cwd: outFolder })) {
    if (!written.includes(name)) await rm(join(outFolder, name), { force: true });
  }
}

/** One file, so that all of it lies in Electron's archive, whose integrity is checked. */
async function bundleDesktop(): Promise<void> {
  await bundle({ ...FOR_NODE, entryPoints: { 'electron-main': 'src/main/hosts/electron/main.ts' } });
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
await Promise.all([bundleProcesses(), bundleDesktop(), bundlePreload(), bundleRenderer()]);
// Outside Electron's archive the entries cannot see the project's own package.json.
await writeFile(join(outFolder, 'package.json'), '{ "type": "module" }\n');
