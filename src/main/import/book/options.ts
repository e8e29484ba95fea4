import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { namedFileSchema } from '../../support/files.ts';
import { tableOptionsSchema } from '../table/question.ts';

export const bookNameSchema = z.string().trim().min(1).max(200);

export const reasonSchema = z.string().trim().max(2000);

/** With no column, in whichever has the word. */
const spellingSchema = z.strictObject({
  column: z.string().optional(),
  from: z.string(),
  to: z.string().trim().min(1),
});

export const repairsSchema = z.strictObject({
  spellings: z.array(spellingSchema).optional(),
  /** Take the nearest known word for every other misspelt one. */
  suggestedSpellings: z.boolean().optional(),
  /** The user states this of every running barrier whose past is not known. */
  barriersNotHit: z.boolean().optional(),
  reason: reasonSchema.optional(),
});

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
  /** With no `name`: store it as the next version of the book that has its trades, or else under its name less any date. */
  sameBook: z.boolean().optional(),
  /** False leaves the earlier book's hand edits behind. */
  carryOver: z.boolean().optional(),
  repairs: repairsSchema.optional(),
});

export const bookRequestSchema = z.strictObject({
  file: namedFileSchema,
  options: bookOptionsSchema.optional(),
  /** A separate list of marks to apply to it. */
  marks: namedFileSchema.optional(),
});

export const marksRequestSchema = bookRequestSchema.omit({ marks: true }).extend({ book: bookNameSchema });

export type Spelling = z.infer<typeof spellingSchema>;
export type Repairs = z.infer<typeof repairsSchema>;
export type BookOptions = z.infer<typeof bookOptionsSchema>;
export type BookRequest = z.infer<typeof bookRequestSchema>;
export type MarksRequest = z.infer<typeof marksRequestSchema>;
