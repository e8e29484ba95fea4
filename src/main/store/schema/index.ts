import { bookSchema } from './books.ts';
import { calibrationSchema } from './calibrations.ts';
import { coreSchema } from './core.ts';
import { marketSchema } from './market.ts';
import { runsSchema } from './runs.ts';
import { signOffSchema } from './sign-off.ts';
import { studySchema } from './studies.ts';

/** Format 1. Once released it never changes: later changes are migrations. */
export const firstSchema: readonly string[] = [
  coreSchema,
  bookSchema,
  marketSchema,
  calibrationSchema,
  runsSchema,
  signOffSchema,
  studySchema,
];
