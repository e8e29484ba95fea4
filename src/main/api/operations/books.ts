import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { overridesSchema } from '../../../engine/risk/policy/changes.ts';
import { bookNameSchema, bookRequestSchema, marksRequestSchema } from '../../import/book/options.ts';
import {
  archiveBook,
  importMarks,
  listBooks,
  listBookVersions,
  readBook,
  receiptOf,
  storeBook,
} from '../../workflows/book/books.ts';
import { describeCatalogue } from '../../workflows/book/catalogue.ts';
import { removeTrade, saveTrade } from '../../workflows/book/edits.ts';
import { previewBook } from '../../workflows/book/preview.ts';
import { priceTrade, tradeGreeks } from '../../workflows/book/pricing.ts';
import { sweepTrade } from '../../workflows/book/sweep.ts';
import { listValuationDates, loadTradeDraft, showBook } from '../../workflows/book/view.ts';
import { activity, command, query } from '../operation.ts';

const named = z.strictObject({ book: bookNameSchema });
const versioned = named.extend({ version: z.int().min(1).optional() });
const edited = named.extend({ basedOn: z.int().min(0).optional() });
const cellsSchema = z.record(z.string().max(100), z.string().max(300_000));
const pricingSchema = z.strictObject({
  cells: cellsSchema,
  date: isoDateSchema.optional(),
  overrides: overridesSchema.optional(),
});
const sweepSchema = pricingSchema.extend({
  column: z.string().optional(),
  from: z.string().optional(),
  to: z.string().optional(),
  points: z.int().min(2).max(101).optional(),
});

export const bookOperations = {
  'books.catalogue': query(z.strictObject({}), describeCatalogue),
  'books.list': query(z.strictObject({}), listBooks),
  'books.versions': query(named, (context, { book }) => listBookVersions(context, book)),
  'books.show': query(versioned.extend({ date: isoDateSchema.optional() }), showBook),
  'books.trade': query(versioned.extend({ id: z.string().optional() }), loadTradeDraft),
  'books.valuationDates': query(z.strictObject({}), listValuationDates),
  'books.preview': query(marksRequestSchema.partial({ book: true }), previewBook),
  'books.import': command(bookRequestSchema, async (context, request) =>
    receiptOf(storeBook(context, await readBook(context, request))),
  ),
  'books.importMarks': command(marksRequestSchema, async (context, request) =>
    receiptOf(await importMarks(context, request)),
  ),
  'books.saveTrade': command(edited.extend({ cells: cellsSchema, replaces: z.string().optional() }), (context, edit) =>
    receiptOf(saveTrade(context, edit)),
  ),
  'books.removeTrade': command(edited.extend({ id: z.string() }), (context, edit) =>
    receiptOf(removeTrade(context, edit)),
  ),
  'books.price': activity('Pricing', pricingSchema, priceTrade),
  'books.greeks': activity('Greeks', pricingSchema, tradeGreeks),
  'books.sweep': activity('Pricing', sweepSchema, sweepTrade),
  'books.archive': command(named, (context, { book }) => archiveBook(context, book)),
};
