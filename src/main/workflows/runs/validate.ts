import type { IsoDate } from '../../../engine/market/dates.ts';
import { type Overrides, withOverrides } from '../../../engine/risk/policy/changes.ts';
import type { RunHeader } from '../../../engine/risk/run.ts';
import type { BookRequest } from '../../import/book/options.ts';
import type { MarketInput } from '../../import/market/options.ts';
import { transact } from '../../store/file/database.ts';
import { loadBook } from '../book/books.ts';
import { readBook, storeBook } from '../book/import-book.ts';
import type { Context } from '../context.ts';
import { readMarket } from '../market/import-market.ts';
import { type MarketImport, storeMarket } from '../market/store-market.ts';
import { type ExternalRequest, readExternal } from './external-inputs.ts';
import { chooseDate, findPreviousRun, gatherRunInputs } from './inputs.ts';
import { currentPolicy } from './policy.ts';
import { completeRun, startRun } from './runs.ts';

export interface ValidationRequest {
  /** The name of a book in the workspace, or a file to import. */
  book: string | BookRequest;
  market?: MarketInput;
  /** Outside prices for this run, beside any that are kept with the book. */
  external?: ExternalRequest;
  /** By default the market file's last day, or else the last on which the workspace has a surface for the book. */
  date?: IsoDate;
  overrides?: Overrides;
  /** Simulates even where an earlier run's prices could be reused. */
  fresh?: boolean;
}

/** Everything is read first and stored in one transaction, so bad input of any kind changes nothing. */
export async function validate(
  context: Context,
  { book, market, external, date, overrides = {}, fresh }: ValidationRequest,
): Promise<RunHeader & { imported: MarketImport | null }> {
  context.startEngine();
  withOverrides(currentPolicy(context).policy, overrides);
  const bookReading = typeof book === 'string' ? book : await readBook(context, book);
  const marketReading = market && (await readMarket(context, market));
  const externalReading = external && (await readExternal(external));
  context.signal.throwIfAborted();
  const { header, imported } = transact(context.db, () => {
    const imported = marketReading ? storeMarket(context, marketReading) : null;
    const stored = typeof bookReading === 'string' ? loadBook(context, bookReading) : storeBook(context, bookReading);
    const dayOfFile = imported?.days.findLast((day) => date === undefined || day.date === date)?.date;
    const inputs = gatherRunInputs(
      context,
      stored,
      dayOfFile ?? chooseDate(context, stored, date),
      overrides,
      externalReading,
    );
    return { header: startRun(context, { ...inputs, previous: findPreviousRun(context, inputs) }), imported };
  });
  return { ...(await completeRun(context, header, { reusesPrices: !fresh })), imported };
}
