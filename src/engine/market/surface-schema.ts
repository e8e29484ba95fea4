import { z } from 'zod';
import { isoDateSchema } from './dates.ts';
import type { Surface } from './surface.ts';

const positive = z.number().positive();
const quoteSchema = z.strictObject({
  strike: positive,
  impliedVol: positive,
  bidVol: z.number().optional(),
  askVol: z.number().optional(),
});
const listedSchema = z.strictObject({
  strike: positive,
  optionType: z.enum(['call', 'put']),
  bid: z.number().min(0),
  ask: positive,
});
const sliceSchema = z.strictObject({
  expiry: isoDateSchema,
  years: positive,
  forward: positive,
  discount: positive,
  quotes: z.array(quoteSchema).min(1),
  listed: z.array(listedSchema).optional(),
});

export const surfaceSchema = z.strictObject({
  date: isoDateSchema,
  spot: positive,
  slices: z.array(sliceSchema).min(1),
}) satisfies z.ZodType<Surface>;
