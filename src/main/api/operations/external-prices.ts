import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { bookNameSchema } from '../../import/book/options.ts';
import { tableOptionsSchema } from '../../import/table/question.ts';
import { namedFileSchema } from '../../support/files.ts';
import {
  enterExternalPrice,
  importExternalPrices,
  listExternalPrices,
  previewExternalPrices,
  removeExternalPrices,
} from '../../workflows/book/external-prices.ts';
import { command, query } from '../operation.ts';

const source = z.string().trim().min(1, 'an outside price needs a source').max(200);

export const externalRequestSchema = z.strictObject({
  file: namedFileSchema,
  options: tableOptionsSchema.extend({ externalSource: source.optional() }).optional(),
});

const ofBook = z.strictObject({ book: bookNameSchema });
const dated = ofBook.extend({ date: isoDateSchema.optional() });
const importSchema = dated.extend(externalRequestSchema.shape);
const ofTrade = dated.extend({ trade: z.string().min(1).max(1000) });
const typedSchema = ofTrade.extend({
  source,
  price: z.number(),
  low: z.number().optional(),
  high: z.number().optional(),
});

export const externalOperations = {
  'external.list': query(ofBook, listExternalPrices),
  'external.preview': query(importSchema, previewExternalPrices),
  'external.import': command(importSchema, importExternalPrices),
  'external.enter': command(typedSchema, enterExternalPrice),
  'external.remove': command(ofTrade.extend({ source: source.optional() }), removeExternalPrices),
};
