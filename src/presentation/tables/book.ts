// The tables of a book before any run: its trades, and one trade's Greeks.

import { inScreenWords } from '../../common/book-words.ts';
import { decimalsFor, formatFixed } from '../../common/format.ts';
import type { TradeFacts } from '../../engine/risk/assessment.ts';
import type { Greeks } from '../../engine/simulation/request.ts';
import { GLOSSARY } from '../risk-glossary.ts';
import { formatMark, GREEKS, TRADE_STATES, type TradeState } from '../trade-words.ts';
import type { Column, TableCell } from './column.ts';
import { dateColumn, moneyColumn, numberColumn, onlyIn, proseColumn, tagColumn, textColumn } from './column.ts';

type BookTrade = Omit<TradeFacts, 'product'> & { state: TradeState; message: string | null; position: number | null };

const STATE_HINT = 'Where the trade stands on the valuation date. A warning sign means that there is a note to read.';

export const QUANTITY_COLUMN = numberColumn<Pick<TradeFacts, 'quantity' | 'currency'>>(
  'Quantity',
  ({ quantity, currency }) => ({
    value: quantity,
    decimals: Number.isInteger(quantity) ? 0 : undefined,
    detail: currency,
  }),
);

export const BOOK_COLUMNS: Column<BookTrade>[] = [
  textColumn('Trade', (trade) => trade.id),
  tagColumn({ label: 'State', hint: STATE_HINT }, (trade) => TRADE_STATES[trade.state]),
  textColumn('Underlying', (trade) => trade.underlying),
  // A rejected row has no terms to show, and its cause matters more.
  proseColumn('Terms', (trade) =>
    trade.maturityDate ? trade.description : trade.message && inScreenWords(trade.message),
  ),
  ...onlyIn<BookTrade>('screen', [dateColumn('Start', (trade) => trade.startDate)]),
  dateColumn('Maturity', (trade) => trade.maturityDate),
  QUANTITY_COLUMN,
  numberColumn(GLOSSARY.mark, ({ mark }) => ({ value: mark, decimals: formatMark(mark).split('.')[1]?.length })),
  ...onlyIn<BookTrade>('screen', [
    moneyColumn({ label: 'Position', hint: 'Quantity times mark.' }, (trade) => trade.position),
    textColumn('Currency', (trade) => trade.currency),
    dateColumn('Mark date', (trade) => trade.markDate),
    textColumn('Desk', (trade) => trade.desk),
    textColumn('Trader', (trade) => trade.trader),
  ]),
];

/** The columns that a book file carries along. One headed as a column of ours is told apart from it. */
export function detailColumns<Row>(
  headings: readonly string[],
  detailsOf: (row: Row) => Record<string, string> | undefined,
  others: readonly { title: string }[] = BOOK_COLUMNS,
): Column<Row>[] {
  const taken = new Set(['notes', ...others.map(({ title }) => title.toLowerCase())]);
  return headings.map((heading) => {
    const label = taken.has(heading.toLowerCase()) ? `${heading} (from the file)` : heading;
    return textColumn({ label, hint: 'Carried along from the book’s file, and not read.' }, (row) => {
      const details = detailsOf(row) ?? {};
      return Object.hasOwn(details, heading) ? details[heading] : null;
    });
  });
}

/** A note's gamma is of a price near 1 to a spot in the thousands. */
const MOST_GREEK_DECIMALS = 11;

/** Each Greek takes the decimals that show four digits of its largest value in `rows`. */
export function greekColumns<Row extends { greeks: Greeks | null }>(rows: readonly Row[]): Column<Row>[] {
  return GREEKS.map(({ key, ...heading }) => {
    const largest = Math.max(0, ...rows.map(({ greeks }) => Math.abs(greeks?.[key]?.value ?? 0)));
    const decimals = decimalsFor(largest, 4, MOST_GREEK_DECIMALS);
    const cell = ({ greeks }: Row): TableCell =>
      greeks?.[key] && {
        value: greeks[key].value,
        hint: `Monte Carlo error ± ${formatFixed(greeks[key].standardError, decimals)}`,
      };
    return numberColumn(heading, cell, decimals);
  });
}
