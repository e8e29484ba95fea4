import { zeroRateOf } from '../../../../engine/market/curve.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { median } from '../../../../engine/math/statistics.ts';
import type { CellReader } from '../../table/columns.ts';
import { looksLikeDate } from '../../table/dates.ts';
import { isBlank, placeOf, type SheetCell, textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { discountReader, positiveReader, rateReader, yieldReader } from '../columns/units.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { titleFigure } from '../dates/hints.ts';
import { compoundingOf } from '../series/rate-basis.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  headerOf,
  leniently,
  type RowReader,
  rowReader,
  sampleOf,
  type TableReading,
} from '../table.ts';

// What a row of quotes says besides its options' figures.

type Carry = Pick<RawQuote, 'forward' | 'adjustedSpot' | 'discount' | 'rate' | 'dividendYield'>;

type ReaderOf = (
  reading: TableReading,
  cells: readonly SheetCell[],
  headers: readonly SheetCell[],
) => CellReader<number>;

const CARRY_FIELDS: [keyof Carry, FieldId, ReaderOf][] = [
  ['forward', 'forward', positiveReader],
  ['adjustedSpot', 'adjusted-spot', positiveReader],
  ['discount', 'discount', discountReader],
  ['rate', 'rate', rateReader],
  ['dividendYield', 'dividend-yield', yieldReader],
];

const OPTION_TERMS: FieldId[] = ['strike', 'expiry', 'days', 'option-type'];

function fieldReader(reading: TableReading, field: FieldId, readerOf: ReaderOf): RowReader<number> | undefined {
  const { table } = reading;
  const column = columnFor(table, field);
  return column && rowReader(table, column, readerOf(reading, cellsOf(table, column), [headerOf(table, column)]));
}

/** Sets a quote's forward, rate and so on from its row, from its column in a matrix, or from the title. */
export function carryReader(
  reading: TableReading,
): (quote: RawQuote, cells: readonly SheetCell[], column: number) => void {
  const { table, options } = reading;
  const readers = CARRY_FIELDS.flatMap(([key, field, readerOf]) => {
    const read = carryFieldReader(reading, field, readerOf);
    return read ? { key, read } : [];
  });
  const rateColumn = columnFor(table, 'rate');
  const compounding = options.compounding ?? compoundingOf(textOf(rateColumn && headerOf(table, rateColumn)));
  return (quote, cells, column) => {
    for (const { key, read } of readers) quote[key] = read(cells, column);
    if (compounding && quote.rate !== undefined) {
      quote.rate = zeroRateOf({ years: quote.years, kind: 'zero', value: quote.rate, compounding });
    }
  };
}

function carryFieldReader(
  reading: TableReading,
  field: FieldId,
  readerOf: ReaderOf,
): ((cells: readonly SheetCell[], column: number) => number | undefined) | undefined {
  const ofRow = fieldReader(reading, field, readerOf);
  if (ofRow) return ofRow;
  const across = reading.table.expiryRows?.find((row) => row.field === field)?.cells;
  if (across) {
    const read = readerOf(reading, across, []);
    return (_, column) => read(across[column]) ?? undefined;
  }
  const isRate = field === 'rate' || field === 'dividend-yield';
  const title = isRate ? titleFigure(reading, (label) => roleNamed(label)?.field === field) : null;
  const value = title === null ? undefined : leniently(readerOf(reading, [title], []))(title);
  if (value === undefined) return undefined;
  reading.note(
    'title-rate',
    'info',
    `${placeOf(reading.table.sheet)}: the ${field.replace('-', ' ')} is the title's, ${title}.`,
  );
  return () => value;
}

export function spotReader(reading: TableReading): RowReader<number> {
  const spot = fieldReader(reading, 'spot', positiveReader);
  // An index has no bid or ask at times, and vendors write zero.
  const [bid, ask] = (['spot-bid', 'spot-ask'] as const).map((field) =>
    fieldReader(reading, field, ({ readers }, cells) => readers.numbers(cells)),
  );
  return (cells) => {
    if (spot || !bid || !ask) return spot?.(cells);
    const [low = 0, high = 0] = [bid(cells), ask(cells)];
    return low > 0 && high > 0 ? Number(((low + high) / 2).toPrecision(15)) : undefined;
  };
}

/**
 * A chain may carry its underlying as a row of its own: a name and a price, with no strike, expiry or type. The reader
 * gives that price, and undefined for any other row.
 */
export function underlyingRowReader(reading: TableReading): RowReader<number> {
  const { table, readers } = reading;
  const strike = columnFor(table, 'strike');
  const terms = table.columns.filter(({ field }) => OPTION_TERMS.includes(field));
  const prices = (['spot', 'last', 'price'] as const).flatMap((field) => columnFor(table, field) ?? []);
  if (!strike || prices.length === 0) return () => undefined;
  const isName = (cell: SheetCell): boolean => /\p{L}/u.test(textOf(cell)) && !looksLikeDate(cell) && !isBlank(cell);
  const numbersOf = (cells: SheetCell[]): number[] =>
    cells.flatMap((cell) => leniently(readers.numbers(cells))(cell) ?? []);
  return (cells) => {
    if (!terms.every(({ index }) => isBlank(cells[index])) || !cells.some(isName)) return undefined;
    if (cells.some((cell) => /^(?:total|sum|average|mean)/i.test(textOf(cell)))) return undefined;
    const [level] = numbersOf(prices.map(({ index }) => cells[index])).filter((price) => price > 0);
    const ratio = level / median(numbersOf(sampleOf(table, strike.index)));
    if (!(ratio > 0.5 && ratio < 2)) return undefined;
    reading.note('row-spot', 'info', `${placeOf(table.sheet)}: the spot is taken from the underlying's own row.`);
    return level;
  };
}

export function anyCellMatches(table: DataTable, field: FieldId, pattern: RegExp): boolean {
  const column = columnFor(table, field);
  return column !== undefined && table.rows.some(({ cells }) => pattern.test(textOf(cells[column.index])));
}

/** Merged cells, and reports that write a group's date or expiry once, leave the rest of the group blank. */
export function filledDown({ table, note }: TableReading): DataTable {
  const sparse = (['date', 'spot', 'expiry', 'days', 'years'] as const).flatMap((field) => {
    const column = columnFor(table, field);
    const cells = column ? cellsOf(table, column) : [];
    const filled = cells.filter((cell) => cell !== null).length;
    return column && cells[0] !== null && filled <= cells.length / 3 ? column.index : [];
  });
  if (sparse.length === 0 || !columnFor(table, 'strike')) return table;
  note('filled-down', 'info', `${placeOf(table.sheet)}: a blank date, spot or expiry repeats the one above it.`);
  let above: SheetCell[] = [];
  const rows = table.rows.map(({ index, cells }) => {
    above = cells.map((cell, column) => (cell === null && sparse.includes(column) ? (above[column] ?? null) : cell));
    return { index, cells: above };
  });
  return { ...table, rows };
}
