import { bookSchema } from './books.ts';
import { coreSchema } from './core.ts';
import { marketSchema } from './market.ts';

/** Format 1. Once released it never changes: later changes are migrations. */
export const firstSchema: readonly string[] = [coreSchema, bookSchema, marketSchema];
