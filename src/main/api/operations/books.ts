import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { overridesSchema } from '../../../engine/risk/policy/changes.ts';
import {
  bookNameSchema,
  bookRequestSchema,
  marksRequestSchema,
  reasonSchema,
  repairsSchema,
} from '../../import/book/options.ts';
import { archiveBook, listBooks, listBookVersions, loadBook, receiptOf } from '../../workflows/book/books.ts';
import { describeCatalogue } from '../../workflows/book/catalogue.ts';
import { removeTrade, saveTrade } from '../../workflows/book/edits.ts';
import { importMarks, readBook, storeBook } from '../../workflows/book/import-book.ts';
import { planBook, previewBook } from '../../workflows/book/preview.ts';
import { priceTrade, tradeGreeks } from '../../workflows/book/pricing.ts';
import { repairBook } from '../../workflows/book/repairs.ts';
import { sweepTrade } from '../../workflows/book/sweep.ts';
import { listValuationDates, loadTradeDraft, showBook } from '../../workflows/book/view.ts';
import { activity, command, query } from '../operation.ts';

const named = z.strictObject({ book: bookNameSchema });
const versioned = named.extend({ version: z.int().min(1).optional() });
const edited = named.extend({ basedOn: z.int().min(0).optional(), reason: reasonSchema.optional() });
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

const bulkEditSchema = edited.extend({
  repairs: repairsSchema.optional(),
  set: cellsSchema.optional(),
  trades: z.array(z.string()).optional(),
  where: cellsSchema.optional(),
});

export const bookOperations = {
  'books.catalogue': query(z.strictObject({}), describeCatalogue),
  'books.list': query(z.strictObject({}), listBooks),
  'books.versions': query(named, (context, { book }) => listBookVersions(context, book)),
  'books.show': query(versioned.extend({ date: isoDateSchema.optional() }), showBook),
  'books.trade': query(versioned.extend({ id: z.string().optional() }), loadTradeDraft),
  'books.valuationDates': query(z.strictObject({}), listValuationDates),
  'books.preview': query(marksRequestSchema.partial({ book: true }), previewBook),
  'books.plan': query(bookRequestSchema, planBook),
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
  'books.repair': command(bulkEditSchema, (context, edit) => receiptOf(repairBook(context, edit))),
  'books.edits': query(versioned, (context, { book, version }) => loadBook(context, book, version).edits ?? []),
  'books.offers': query(named, (context, { book }) => showBook(context, { book }).offers),
  'books.price': activity('Pricing', pricingSchema, priceTrade),
  'books.greeks': activity('Greeks', pricingSchema, tradeGreeks),
  'books.sweep': activity('Pricing', sweepSchema, sweepTrade),
  'books.archive': command(named, (context, { book }) => archiveBook(context, book)),
};
