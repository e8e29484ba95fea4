// Node keeps the compiled form only of what is loaded after this, so this file imports next to nothing.
import { enableCompileCache } from 'node:module';
import { join } from 'node:path';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { dataFolder } from '../data-folder.ts';

// Not in the shared temporary folder, Node's default, where another user could plant code.
const folder = join(dataFolder(), 'cache', PRODUCT_VERSION);
// The engine's process and threads take it from the environment.
process.env.NODE_COMPILE_CACHE ??= folder;
enableCompileCache(folder);

await import('./program.ts');
