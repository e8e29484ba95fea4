import { zeroRateOf } from '../../../../engine/market/curve.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import type { CellReader } from '../../table/columns.ts';
import { headerKey } from '../../table/header.ts';
import { askToChoose } from '../../table/question.ts';
import { type Cell, CellError, isBlank, placeOf, quoted, textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { discountReader, positiveReader, rateReader, yieldReader } from '../columns/units.ts';
import { roleNamed, sideNamed } from '../columns/vocabulary.ts';
import { titleFigure } from '../dates/hints.ts';
import { compoundingOf } from '../series/curves.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  headerOf,
  leniently,
  type RowReader,
  rowReader,
  type TableReading,
} from '../table.ts';

// What a row of quotes says besides its options' figures.

type Carry = Pick<RawQuote, 'forward' | 'adjustedSpot' | 'discount' | 'rate' | 'dividendYield'>;

type ReaderOf = (reading: TableReading, cells: readonly Cell[], headers: readonly Cell[]) => CellReader<number>;

const CARRY_FIELDS: [keyof Carry, FieldId, ReaderOf][] = [
  ['forward', 'forward', positiveReader],
  ['adjustedSpot', 'adjusted-spot', positiveReader],
  ['discount', 'discount', discountReader],
  ['rate', 'rate', rateReader],
  ['dividendYield', 'dividend-yield', yieldReader],
];

function fieldReader(reading: TableReading, field: FieldId, readerOf: ReaderOf): RowReader<number> | undefined {
  const { table } = reading;
  const column = columnFor(table, field);
  return column && rowReader(table, column, readerOf(reading, cellsOf(table, column), [headerOf(table, column)]));
}

/** Sets a quote's forward, rate and so on from its row, from its column in a matrix, or from the title. */
export function carryReader(reading: TableReading): (quote: RawQuote, cells: readonly Cell[], column: number) => void {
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
): ((cells: readonly Cell[], column: number) => number | undefined) | undefined {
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

/** Numeric codes differ by vendor: 1 is taken for a call, and the prices then confirm or overturn that. */
export function optionTypeReader({ table }: TableReading): { read: RowReader<OptionType>; isCoded: boolean } | null {
  const column = columnFor(table, 'option-type');
  if (!column) return null;
  const distinct = [...new Set(cellsOf(table, column))].filter((cell) => !isBlank(cell));
  const isCoded = !distinct.some(sideNamed);
  const codeOf = (cell: Cell): OptionType | undefined =>
    /^(?:1(?:[.,]0+)?|true)$/i.test(textOf(cell))
      ? 'call'
      : /^(?:(?:0|2|-1)(?:[.,]0+)?|false)$/i.test(textOf(cell))
        ? 'put'
        : undefined;
  const types = new Map(distinct.map((cell) => [cell, isCoded ? codeOf(cell) : sideNamed(cell)]));
  const read = rowReader(table, column, (cell) => {
    const type = types.get(cell);
    if (!type && !isBlank(cell)) throw new CellError(`${quoted(cell)} is neither call nor put`);
    return type ?? null;
  });
  return { read, isCoded };
}

/** ^SPX, .SPX, $SPX and "SPX Index" are one name. */
function tickerKey(cell: Cell): string {
  return headerKey(textOf(cell).replace(/\s+(?:index|equity)$/i, ''));
}

/** Leaves out the rows of other underlyings, and says which the file calls its own. */
export function ofOneUnderlying({ table, options, note }: TableReading): { table: DataTable; name?: string } {
  const column = columnFor(table, 'underlying');
  if (!column) return { table };
  const keys = new Map(
    [...new Set(cellsOf(table, column))].map((cell) => [cell, isBlank(cell) ? '' : tickerKey(cell)]),
  );
  const isNote = (cells: readonly Cell[]): boolean => cells.filter((cell) => cell !== null).length < 2;
  const named = table.rows.filter(({ cells }) => keys.get(cells[column.index]) && !isNote(cells));
  const names = new Map(named.map(({ cells }) => [keys.get(cells[column.index]), textOf(cells[column.index])]));
  const place = placeOf(table.sheet);
  const wanted = tickerKey(options.symbol ?? options.underlying ?? null);
  if (names.size <= 1) {
    const [name] = names.values();
    if (name && wanted && !names.has(wanted)) {
      note('other-underlying', 'warning', `${place} names its underlying ${quoted(name)}, not ${options.underlying}.`);
    }
    return { table, name: name?.replace(/^[\^.$]/, '') };
  }
  if (!names.has(wanted)) {
    const choices = [...names.values()].slice(0, 30).map((name) => ({ value: name, label: name }));
    throw askToChoose('symbol', `${place} holds several underlyings or products. Which is meant?`, choices);
  }
  const rows = table.rows.filter(({ cells }) => [wanted, ''].includes(keys.get(cells[column.index]) ?? ''));
  note(
    'other-underlyings',
    'info',
    `${place}: ${table.rows.length - rows.length} rows of other underlyings are left out.`,
  );
  return { table: { ...table, rows }, name: names.get(wanted) };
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
  let above: Cell[] = [];
  const rows = table.rows.map(({ index, cells }) => {
    above = cells.map((cell, column) => (cell === null && sparse.includes(column) ? (above[column] ?? null) : cell));
    return { index, cells: above };
  });
  return { ...table, rows };
}
