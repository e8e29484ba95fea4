import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { namedFileSchema } from '../../support/files.ts';
import { tableOptionsSchema } from '../table/question.ts';

export const bookNameSchema = z.string().trim().min(1).max(200);

const bookOptionsSchema = tableOptionsSchema.extend({
  /** The file's name by default. */
  name: bookNameSchema.optional(),
  bookSheet: z.string().optional(),
  /** What columns mean, by heading or letter. */
  columns: z.record(z.string(), z.string()).optional(),
  /** For rows that name none. */
  underlying: z.string().trim().min(1).optional(),
  markDate: isoDateSchema.optional(),
  synthetic: z.boolean().optional(),
});

export const bookRequestSchema = z.strictObject({
  file: namedFileSchema,
  options: bookOptionsSchema.optional(),
  /** A separate list of marks to apply to it. */
  marks: namedFileSchema.optional(),
});

export const marksRequestSchema = bookRequestSchema.omit({ marks: true }).extend({ book: bookNameSchema });

export type BookOptions = z.infer<typeof bookOptionsSchema>;
export type BookRequest = z.infer<typeof bookRequestSchema>;
export type MarksRequest = z.infer<typeof marksRequestSchema>;
