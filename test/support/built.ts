import { join, resolve } from 'node:path';

export const projectFolder = join(import.meta.dirname, '../..');

/** `npm test` builds dist/ first. PLUMBLINE_DIST names another build, made with `node scripts/build.ts --out`. */
export const distFolder = resolve(projectFolder, process.env.PLUMBLINE_DIST ?? 'dist');
export const cliEntry = join(distFolder, 'cli.js');
