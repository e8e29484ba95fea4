// A file of outside prices, read against the book whose trades it names.

import { formatCount, formatSome } from '../../common/format.ts';
import { InputError } from '../../engine/errors.ts';
import type { IsoDate } from '../../engine/market/dates.ts';
import type { Book } from '../../engine/products/book.ts';
import { products } from '../../engine/products/index.ts';
import { priceScaleOf, type Trade, unitOf } from '../../engine/products/trade.ts';
import type { ExternalPrice } from '../../engine/risk/assessment.ts';
import { factsOfRow, sameName } from '../../engine/risk/verdict/trade-facts.ts';
import { createCellReaders, ORDER_LABELS } from './table/columns.ts';
import { orderRecentOn } from './table/dates.ts';
import { type DataRow, dataRows, findHeaderRow, headerKey } from './table/header.ts';
import { isPercent } from './table/numbers.ts';
import { QuestionError, type TableOptions } from './table/question.ts';
import { chooseSheet, readSheets } from './table/read.ts';
import {
  CellError,
  isBlank,
  placeOf,
  quoted,
  type Sheet,
  type SheetCell,
  type SourceFile,
  textOf,
} from './table/sheet.ts';

/** By `headerKey`, the likeliest first. `value` is that of the whole position. */
const HEADINGS = {
  tradeId: 'tradeid trade id dealid dealno dealnumber deal tradeno tradenumber traderef reference ref ourref',
  price: 'price outsideprice externalprice unitprice consensusprice brokerprice midprice mid consensus px',
  value: 'positionvalue marketvalue mtm mv npv pv',
  low: 'low bid lowprice bidprice min',
  high: 'high ask offer highprice askprice offerprice max',
  currency: 'currency ccy',
  source: 'source pricesource provider contributor vendor broker counterparty',
  date: 'date pricedate asofdate asof valuationdate cobdate cob',
};

type Meaning = keyof typeof HEADINGS;
type Columns = Partial<Record<Meaning, number>>;

const KNOWN_HEADINGS = new Set(Object.values(HEADINGS).join(' ').split(' '));
const LONGEST_SOURCE = 200;
const MOST_FAULTS_NAMED = 5;

export interface ExternalOptions extends TableOptions {
  /** For rows that name none. */
  externalSource?: string;
}

/** A file whose columns are known, and whose rows are still to be read. */
export interface ExternalTable {
  sheet: Sheet;
  headerRow: number;
  columns: Columns;
  options: ExternalOptions;
}

export async function openExternalTable(file: SourceFile, options: ExternalOptions = {}): Promise<ExternalTable> {
  const sheet = chooseSheet(await readSheets(file, options), isExternalSheet);
  const { headerRow, columns } = layoutOf(sheet);
  const missing = lacking(columns);
  if (missing) {
    throw new InputError(
      `${placeOf(sheet, headerRow)}: no column holds ${missing}. Outside prices need the columns trade_id, price and ` +
        'source, and may have low, high and date.',
    );
  }
  if (columns.source === undefined && !options.externalSource) {
    const text = `${placeOf(sheet, headerRow)}: no column names the source of these outside prices.`;
    throw new QuestionError({ option: 'externalSource', text, answer: { kind: 'text' } });
  }
  return { sheet, headerRow, columns, options };
}

export function isExternalSheet(sheet: Sheet): boolean {
  return lacking(layoutOf(sheet).columns) === null;
}

function layoutOf(sheet: Sheet): Pick<ExternalTable, 'headerRow' | 'columns'> {
  const headerRow = findHeaderRow(sheet, (cell) => KNOWN_HEADINGS.has(headerKey(cell)), 1) ?? 0;
  const keys = sheet.rows[headerRow].map(headerKey);
  const found = Object.entries(HEADINGS).flatMap(([meaning, names]) => {
    const name = names.split(' ').find((each) => keys.includes(each));
    return name ? [[meaning, keys.indexOf(name)]] : [];
  });
  return { headerRow, columns: Object.fromEntries(found) };
}

function lacking({ tradeId, price, value, low, high }: Columns): string | null {
  if (tradeId === undefined) return 'the trade id';
  return (price ?? value) === undefined && (low === undefined || high === undefined) ? 'the price' : null;
}

/** What is known of a trade's unit. */
interface Holding {
  currency: string | null;
  quantity: number | null;
  /** The price that 100% stands for. Null where a percentage could mean several things. */
  par: number | null;
}

function holdingsOf({ trades, rejected }: Book): Map<string, Holding> {
  const parOf = (trade: Trade): number | null => {
    const unit = unitOf(trade);
    if (unit === 'notional') return 1;
    return unit === 'option' && products.get(trade.product).priceScale ? priceScaleOf(trade, 0) : null;
  };
  const holdings = [
    ...trades.map((trade) => ({ ...trade, par: parOf(trade) })),
    ...rejected.map((row) => ({ ...factsOfRow(row), par: 1 })),
  ];
  return new Map(holdings.map(({ id, currency, quantity, par }) => [id, { currency, quantity, par }]));
}

/** A bad row is left out with a warning, which leaves its trade unchecked. A file with no good row is refused. */
export function readExternalPrices(
  table: ExternalTable,
  book: Book,
  usualDate: IsoDate,
): { prices: ExternalPrice[]; warnings: string[] } {
  const { sheet, headerRow, columns } = table;
  const rows = dataRows(sheet, headerRow);
  const presumed: string[] = [];
  const readRow = createRowReader(table, rows, usualDate, presumed);
  const holdings = holdingsOf(book);
  const idsInCapitals = Map.groupBy(holdings.keys(), (id) => id.toUpperCase());
  const prices: ExternalPrice[] = [];
  const [faults, strangers, undated]: string[][] = [[], [], []];
  for (const row of rows) {
    const written = textOf(row.cells[columns.tradeId ?? 0]);
    const alike = idsInCapitals.get(written.toUpperCase()) ?? [];
    const tradeId = alike.length === 1 ? alike[0] : written;
    const holding = holdings.get(tradeId);
    const origin = placeOf(sheet, row.index);
    try {
      if (written === '') throw new CellError('the trade id is missing');
      if (!holding) strangers.push(quoted(written));
      else {
        const { date, ...read } = readRow(row, holding);
        prices.push({ tradeId, ...read, date: date ?? usualDate, origin });
        if (date === null) undated.push(tradeId);
      }
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      faults.push(`${origin}: ${error.message}.`);
    }
  }
  const distinct = withoutRepeats(prices, faults);
  if (distinct.length === 0) {
    const cause = strangers.length > 0 ? `none of its trades is in the book ${quoted(book.name)}` : 'it holds no price';
    throw new InputError(faults[0] ?? `${placeOf(sheet)}: ${cause}.`);
  }
  const unnamed = faults.length - MOST_FAULTS_NAMED;
  const warnings = [
    ...faults.slice(0, MOST_FAULTS_NAMED).map((fault) => `An outside price was left out. ${fault}`),
    ...presumed,
    unnamed > 0 && `${sheet.file}: ${formatCount(unnamed, 'more row')} could not be read.`,
    strangers.length > 0 &&
      `${sheet.file} has outside prices of trades that are not in the book: ${formatSome([...new Set(strangers)], 10)}.`,
    undated.length > 0 &&
      `${sheet.file} gives no date for the outside price of ${formatSome([...new Set(undated)])}, so ${usualDate} was taken.`,
  ];
  return { prices: distinct, warnings: warnings.filter((warning) => warning !== false) };
}

type RowFigures = Pick<ExternalPrice, 'price' | 'low' | 'high'>;
type RowReader = (row: DataRow, holding: Holding) => RowFigures & { source: string; date: IsoDate | null };

function createRowReader(
  { sheet, headerRow, columns, options }: ExternalTable,
  rows: readonly DataRow[],
  day: IsoDate,
  presumed: string[],
): RowReader {
  const readers = createCellReaders(sheet, options);
  const cellOf = (cells: readonly SheetCell[], meaning: Meaning): SheetCell => cells[columns[meaning] ?? -1] ?? null;
  const columnOf = (...meanings: Meaning[]): SheetCell[] =>
    rows.flatMap(({ cells }) => meanings.map((meaning) => cellOf(cells, meaning)));
  const readNumber = readers.numbers(columnOf('price', 'value', 'low', 'high'));
  const readDate = readers.dates(columnOf('date'), () => {
    const order = orderRecentOn(columnOf('date'), day);
    if (order)
      presumed.push(
        `The dates in ${sheet.file} were read with the ${ORDER_LABELS[order]}, since only that puts them in the week up to ${day}.`,
      );
    return order;
  });
  return ({ cells }, { currency, quantity, par }) => {
    checkCurrency(cellOf(cells, 'currency'), currency);
    const figureOf = (meaning: Meaning): number | null => {
      const cell = cellOf(cells, meaning);
      const figure = readNumber(cell);
      const isUnderPercent = textOf(cellOf(sheet.rows[headerRow], meaning)).includes('%');
      if (figure === null || !(isPercent(cell) || isUnderPercent)) return figure;
      if (par === null || meaning === 'value') {
        throw new CellError(
          `${quoted(cell)} is a percentage, and this trade’s price is not: give it in the mark’s unit`,
        );
      }
      return par * (isPercent(cell) ? figure : Number((figure / 100).toPrecision(15)));
    };
    const source = isBlank(cellOf(cells, 'source')) ? (options.externalSource ?? '') : textOf(cellOf(cells, 'source'));
    if (source === '') throw new CellError('the source is missing');
    if (source.length > LONGEST_SOURCE) throw new CellError(`the source is longer than ${LONGEST_SOURCE} characters`);
    const figures = { price: figureOf('price'), low: figureOf('low'), high: figureOf('high') };
    const value = figures.price === null ? figureOf('value') : null;
    const checked = checkExternalFigures(value === null ? figures : perUnit({ ...figures, price: value }, quantity));
    return { ...checked, source, date: readDate(cellOf(cells, 'date')) };
  };
}

function checkCurrency(cell: SheetCell, ofTrade: string | null): void {
  if (isBlank(cell) || ofTrade === null || sameName(textOf(cell), ofTrade)) return;
  throw new CellError(`it is in ${quoted(cell)} and the trade is in ${ofTrade}: give it in the trade’s currency`);
}

/** A low and a high beside a position's value are of the position too. A short position's low is its high price. */
function perUnit({ price, low, high }: RowFigures, quantity: number | null): RowFigures {
  if (!quantity) throw new CellError('the book has no quantity to divide the position’s value by');
  const ends = [low, high].map((end) => (end === null ? null : end / quantity));
  const [lower, higher] = quantity < 0 ? ends.reverse() : ends;
  return { price: price / quantity, low: lower, high: higher };
}

/** A low and a high alone have their middle as the price. Throws a CellError. */
export function checkExternalFigures({ price, low, high }: Record<keyof RowFigures, number | null>): RowFigures {
  if (low === null || high === null) {
    if (low !== high) throw new CellError('a low and a high go together');
    if (price === null) throw new CellError('the price is missing');
    return { price, low, high };
  }
  if (low > high) throw new CellError(`the low, ${low}, is above the high, ${high}`);
  if (price !== null && (price < low || price > high)) {
    throw new CellError(`the price, ${price}, is not between the low and the high, ${low} and ${high}`);
  }
  return { price: price ?? (low + high) / 2, low, high };
}

/** Where a source has two prices for a trade on one day, neither can be trusted. */
function withoutRepeats(prices: readonly ExternalPrice[], faults: string[]): ExternalPrice[] {
  const repeats = Map.groupBy(prices, ({ tradeId, source, date }) =>
    JSON.stringify([tradeId, source.toUpperCase(), date]),
  );
  return [...repeats.values()].flatMap(([first, ...others]) => {
    const rival = others.find(
      ({ price, low, high }) => price !== first.price || low !== first.low || high !== first.high,
    );
    if (!rival) return [first];
    faults.push(
      `${rival.origin}: ${quoted(rival.source)} has two prices for ${quoted(rival.tradeId)} on ${rival.date}.`,
    );
    return [];
  });
}
