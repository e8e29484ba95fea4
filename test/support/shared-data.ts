import { existsSync } from 'node:fs';
import { join } from 'node:path';

const sharedFolder = join(import.meta.dirname, '../../../shared');

/** Real market files are not ours to ship. Tests on them skip where the folder beside the checkout is absent. */
export const hasSharedData = existsSync(join(sharedFolder, 'market-data'));

export const marketDataPath = (...parts: string[]): string => join(sharedFolder, 'market-data', ...parts);
export const referencePath = (name: string): string => join(sharedFolder, 'reference', name);
