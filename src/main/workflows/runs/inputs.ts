import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type Book, contentOf } from '../../../engine/products/book.ts';
import { marketNeedsOf } from '../../../engine/products/trade.ts';
import { asPreviousRun } from '../../../engine/risk/changes.ts';
import { changesBetween, type Overrides, withOverrides } from '../../../engine/risk/policy/changes.ts';
import type { PreviousRun, RunInputs } from '../../../engine/risk/run.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { listRunHeaders, loadFinishedRun } from '../../store/runs/runs.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import type { Context } from '../context.ts';
import { listMarketDays, listUnderlyings } from '../market/days.ts';
import { type ExternalReading, gatherExternal } from './external-inputs.ts';
import { gatherJointMarket } from './joint-market.ts';
import { gatherMarket } from './market.ts';
import { pinCurrentPolicy } from './policy.ts';

/** How many runs under other book names are opened in search of the same trades. */
const OTHER_BOOKS_TRIED = 3;

function underlyingsOf({ trades }: Book): string[] {
  const names = trades.flatMap((trade) => marketNeedsOf(trade).underlyings);
  return [...Map.groupBy(names, (name) => name.toUpperCase()).values()].map(([first]) => first);
}

/** The days on which at least one of the book's underlyings has a surface, latest first. */
export function valuationDates(context: Context, book: Book): IsoDate[] {
  // With no readable trade there is nothing to price, and any day will do for listing the rejected rows.
  const underlyings = book.trades.length > 0 ? underlyingsOf(book) : listUnderlyings(context);
  const days = underlyings.flatMap((underlying) => listMarketDays(context, underlying));
  return [...new Set(days.map(({ date }) => date))].sort().reverse();
}

export function chooseDate(context: Context, book: Book, wanted?: IsoDate): IsoDate {
  const dates = valuationDates(context, book);
  const underlyings = formatSome(underlyingsOf(book)) || 'any underlying';
  if (dates.length === 0) {
    const held = listUnderlyings(context);
    const hint = held.length > 0 ? `It has ${formatSome(held, 10)}.` : 'Import market data first.';
    throw new InputError(`The workspace has no surface of ${underlyings}. ${hint}`);
  }
  if (wanted === undefined || dates.includes(wanted)) return wanted ?? dates[0];
  const nearest = dates.find((date) => date < wanted) ?? dates[dates.length - 1];
  throw new InputError(`The workspace has no surface of ${underlyings} on ${wanted}. The nearest day is ${nearest}.`);
}

/** Call it in a transaction. It leaves `previous` to `findPreviousRun`. */
export function gatherRunInputs(
  context: Context,
  book: RunInputs['book'],
  date: IsoDate,
  overrides: Overrides,
  external?: ExternalReading,
): RunInputs {
  const current = pinCurrentPolicy(context);
  const policy = withOverrides(current.policy, overrides);
  const gathered = underlyingsOf(book).map((underlying) => gatherMarket(context, { book, date, policy }, underlying));
  const markets = gathered.filter((each) => 'surface' in each);
  const synthetic = book.synthetic || markets.some((market) => market.synthetic);
  const { name, trades, version, sources } = book;
  return {
    productVersion: PRODUCT_VERSION,
    date,
    synthetic,
    book: { name, synthetic: book.synthetic, ...contentOf(book), version, sources },
    markets,
    missingMarkets: gathered.filter((each) => 'message' in each),
    jointMarket: gatherJointMarket(context, trades, date),
    external: gatherExternal(context, book, date, external),
    policy,
    policyVersion: current.version,
    overrides: changesBetween(current.policy, policy),
    previous: null,
  };
}

/** A book that arrives under a new file name each day is recognised by its trades. */
export function findPreviousRun({ db }: Context, { book, date, synthetic }: RunInputs): PreviousRun | null {
  const underlyings = underlyingsOf(book);
  const ids = new Set(book.trades.map(({ id }) => id));
  const earlier = listRunHeaders(db)
    .filter((header) => header.headline !== null && header.date <= date && header.synthetic === synthetic)
    .filter((header) => header.underlyings.some((one) => underlyings.some((other) => sameName(one, other))))
    .sort((a, b) => b.date.localeCompare(a.date));
  for (const [index, { id, bookName }] of earlier.entries()) {
    const isSameBook = sameName(bookName, book.name);
    if (!isSameBook && index >= OTHER_BOOKS_TRIED) continue;
    const run = loadFinishedRun(db, id);
    const shared = run.inputs.book.trades.filter((trade) => ids.has(trade.id)).length;
    if (isSameBook || 2 * shared > ids.size) return asPreviousRun(run, date);
  }
  return null;
}
