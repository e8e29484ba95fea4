import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { overridesSchema } from '../../../engine/risk/policy/changes.ts';
import { bookNameSchema, bookRequestSchema } from '../../import/book/options.ts';
import { FILE_KINDS } from '../../import/file-kinds.ts';
import { marketOptionsSchema } from '../../import/market/options.ts';
import { namedFileSchema } from '../../support/files.ts';
import { runDaily } from '../../workflows/daily/daily.ts';
import { activity } from '../operation.ts';

const dailySchema = z.strictObject({
  files: z.array(z.strictObject({ file: namedFileSchema, kind: z.enum(FILE_KINDS).optional() })),
  book: bookNameSchema.optional(),
  bookOptions: bookRequestSchema.shape.options,
  marketOptions: marketOptionsSchema.optional(),
  externalSource: z.string().trim().min(1).max(200).optional(),
  date: isoDateSchema.optional(),
  overrides: overridesSchema.optional(),
});

export const dailyOperations = {
  'daily.run': activity('Validation', dailySchema, runDaily),
};
