import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { overridesSchema } from '../../../engine/risk/policy/changes.ts';
import { bookNameSchema, bookRequestSchema } from '../../import/book/options.ts';
import { marketInputSchema } from '../../import/market/options.ts';
import { loadBook } from '../../workflows/book/books.ts';
import { valuationDates } from '../../workflows/runs/inputs.ts';
import { discardRun, listRuns, resumeRun } from '../../workflows/runs/runs.ts';
import { validate } from '../../workflows/runs/validate.ts';
import {
  showRunFits,
  showRunGrid,
  showRunOverview,
  showRunRows,
  showRunStatement,
  showTrade,
} from '../../workflows/runs/views.ts';
import { command, query, validation } from '../operation.ts';
import { externalRequestSchema } from './external-prices.ts';

const runId = z.string().min(1).max(100);
/** With no run named, the latest. */
const chosenRun = z.strictObject({ run: runId.optional() });

const validationSchema = z.strictObject({
  book: z.union([bookNameSchema, bookRequestSchema]),
  market: marketInputSchema.optional(),
  external: externalRequestSchema.optional(),
  date: isoDateSchema.optional(),
  overrides: overridesSchema.optional(),
  fresh: z.boolean().optional(),
});

export const runOperations = {
  'runs.validate': validation(validationSchema, validate),
  'runs.resume': validation(chosenRun, resumeRun),
  'runs.discard': command(z.strictObject({ run: runId }), discardRun),
  'runs.list': query(z.strictObject({}), listRuns),
  'runs.dates': query(z.strictObject({ book: bookNameSchema }), (context, { book }) =>
    valuationDates(context, loadBook(context, book)),
  ),
  'runs.overview': query(chosenRun, showRunOverview),
  'runs.statement': query(chosenRun, showRunStatement),
  'runs.rows': query(chosenRun, showRunRows),
  'runs.grid': query(chosenRun, showRunGrid),
  'runs.trade': query(chosenRun.extend({ trade: z.string().max(1000) }), showTrade),
  'runs.fits': query(chosenRun.extend({ underlying: z.string().max(200) }), showRunFits),
};
