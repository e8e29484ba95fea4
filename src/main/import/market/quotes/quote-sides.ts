import { formatCount } from '../../../../common/format.ts';
import type { Note } from '../../../../engine/market/quotes/quoted-day.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { isQuoteField } from '../columns/roles.ts';
import { quoteSideNamed } from '../columns/vocabulary.ts';
import { columnFor, type DataTable, hasAny, type TableReading, titlesOf } from '../table.ts';

// Bids, mids and asks may stand in matrices, sheets, files or rows of their own. Each is read as if it held mids, and
// a day's are then put together.

/** The table with the side that its corner, its title, its sheet or its file names, the nearest first. */
export function withQuoteSide({ table, options }: TableReading): DataTable {
  const column = columnFor(table, 'quote-side');
  if (column && !options.columns && !repeatsOptions(table)) {
    return { ...table, columns: table.columns.filter((other) => other !== column) };
  }
  if (table.quoteSide || hasAny(table, 'bid', 'ask', 'bid-vol', 'ask-vol', 'quote-side')) return table;
  const corner = table.figuresUnnamed ? table.sheet.rows[table.headerRow] : [];
  const texts = [...corner, ...titlesOf(table).map(({ words }) => words)];
  return { ...table, quoteSide: texts.map(quoteSideNamed).find((side) => side !== undefined) };
}

/** Where each option comes once, a column that says "Bid" or "Ask" tells where it last traded. */
function repeatsOptions({ rows, columns }: DataTable): boolean {
  const terms = columns.filter(({ field }) => field !== 'quote-side' && (field === 'symbol' || !isQuoteField(field)));
  return new Set(rows.map(({ cells }) => terms.map(({ index }) => cells[index]).join())).size < 0.75 * rows.length;
}

export function withSidesJoined(quotes: RawQuote[], note: Note): RawQuote[] {
  const sides = new Set(quotes.map(({ quoteSide }) => quoteSide ?? 'mid'));
  if (!sides.has('bid') && !sides.has('ask')) return quotes;
  if (sides.size === 1) {
    note('one-sided-quotes', 'warning', `Only ${[...sides][0]}s are given, and they are taken for mids.`);
    return quotes;
  }
  if (sides.has('bid') !== sides.has('ask')) {
    const [given, missing] = sides.has('bid') ? ['Bids', 'asks'] : ['Asks', 'bids'];
    note(
      'one-sided-quotes',
      'warning',
      `${given} are given, but no ${missing}. The quotes that name no side are taken for mids.`,
    );
  }
  const options = Map.groupBy(quotes, (each) => `${each.expiry} ${each.strike} ${each.strikeBasis} ${each.optionType}`);
  const strays: RawQuote[] = [];
  const joined = [...options.values()].flatMap((same) => {
    const [bid, mid, ask] = ['bid', 'mid', 'ask'].map((side) =>
      same.find(({ quoteSide = 'mid' }) => quoteSide === side),
    );
    if (!bid && !ask) return same;
    const base = mid ?? bid ?? same[0];
    const isPrice = base.price !== undefined;
    const [low, middle, high] = [bid, mid, ask].map((quote) => (isPrice ? quote?.price : quote?.vol));
    // A second quote of one side goes on as it is, to be listed as a duplicate.
    const repeats = same.filter((quote) => quote !== bid && quote !== mid && quote !== ask);
    if (middle !== undefined && ((low ?? 0) > middle || (high ?? middle) < middle)) {
      strays.push(base);
      return [base, ...repeats];
    }
    const figures = isPrice
      ? { bid: low, price: middle, ask: high, vol: undefined }
      : { bidVol: low, vol: middle, askVol: high };
    return [{ ...base, ...figures }, ...repeats];
  });
  note(
    'joined-sides',
    'info',
    `The ${[...sides].map((side) => `${side}s`).join(' and ')} are put together into one surface.`,
  );
  if (strays.length > 0) {
    const example = `${strays[0].file}, row ${strays[0].row}`;
    note(
      'mid-outside-spread',
      'warning',
      `Of ${formatCount(strays.length, 'quote')} the mid is outside the bid and ask, and is used alone (${example}).`,
    );
  }
  return joined;
}
