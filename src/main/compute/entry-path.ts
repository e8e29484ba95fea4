import { extname, join } from 'node:path';

/** Entries lie beside this module: as sources in a checkout, as bundles in dist/, and outside Electron's archive. */
export function entryPath(name: 'engine-entry' | 'worker-entry'): string {
  const folder = import.meta.dirname.replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked');
  return join(folder, name + extname(import.meta.filename));
}
