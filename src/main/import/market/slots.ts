import type { MarketQuote } from '../../../engine/market/market-quote.ts';
import type { OptionType } from '../../../engine/market/surface.ts';
import type { CellReader } from '../table/columns.ts';
import { type Cell, placeOf } from '../table/sheet.ts';
import { termReader } from './expiries.ts';
import { isQuoteField, type QuoteField } from './roles.ts';
import { strikeReader } from './strikes.ts';
import { type Column, cellsOf, headerOf, leniently, type RowReader, rowReader, type TableReading } from './table.ts';
import type { Term } from './terms.ts';
import { volReader } from './units.ts';

export type Figure = keyof Pick<MarketQuote, 'price' | 'bid' | 'ask' | 'vol' | 'bidVol' | 'askVol'>;

/** One option in each row: the row's only one, a side of a chain, or a column of a matrix. */
export interface Slot {
  column: number;
  optionType?: OptionType;
  strike?: number;
  term?: Term;
  symbolColumn?: number;
  figures: { figure: Figure; read: RowReader<number> }[];
}

const FIGURES: Record<Exclude<QuoteField, 'symbol'>, Figure> = {
  price: 'price',
  last: 'price',
  bid: 'bid',
  ask: 'ask',
  vol: 'vol',
  'bid-vol': 'bidVol',
  'ask-vol': 'askVol',
};

function isVol({ field }: Column): boolean {
  return field.endsWith('vol');
}

export function isLabelled({ strikeLabel, expiryLabel }: Column): boolean {
  return strikeLabel !== undefined || expiryLabel !== undefined;
}

/** The columns whose figures are used. A last trade may be years old, so it serves only where there is nothing else. */
export function figureColumns({ table, note }: TableReading): Column[] {
  const all = table.columns.filter(({ field }) => isQuoteField(field) && field !== 'symbol');
  const has = (field: QuoteField, side?: OptionType): boolean =>
    all.some((column) => column.field === field && column.side === side);
  const isHalfQuote = ({ field, side }: Column): boolean =>
    (field === 'bid' && !has('ask', side)) || (field === 'ask' && !has('bid', side));
  // Prices with no side beside vols that have one, or the reverse, cannot be told apart.
  const isSided = all.some((column) => column.side && column.field !== 'last');
  const hasVols = all.some(isVol);
  const isUntyped = !table.columns.some(({ field }) => field === 'option-type' || field === 'symbol');
  const better = all.filter(
    (column) =>
      column.field !== 'last' &&
      !isHalfQuote(column) &&
      (column.side || isVol(column) || !(isUntyped && (hasVols || isSided))),
  );
  const twoWay = all.filter(({ field, side }) => !side && (field === 'bid' || field === 'ask'));
  if (isUntyped && !hasVols && twoWay.length === 2) return twoWay;
  if (better.length > 0) return better;
  const last = all.filter(({ field }) => field === 'last');
  if (last.length > 0) {
    note('last-trades', 'warning', `${placeOf(table.sheet)} has only last or closing trades, which may be stale.`);
  }
  return last;
}

export function slotsOf(reading: TableReading, columns: readonly Column[]): Slot[] {
  const { table, readers } = reading;
  const vols = columns.filter(isVol);
  const headers = vols.filter((column) => !isLabelled(column)).map((column) => headerOf(table, column));
  const volCells = vols.flatMap((column) => cellsOf(table, column));
  const readVol = volReader(reading, volCells, headers);
  const hasPrices = vols.length < columns.length;
  const figuresOf = (own: readonly Column[]): Slot['figures'] =>
    own.map((column) => {
      const read = rowReader(table, column, isVol(column) ? readVol : readers.numbers(cellsOf(table, column)));
      // Beside prices, the vendor's vols only check them.
      const figure = FIGURES[column.field as keyof typeof FIGURES];
      return { figure, read: hasPrices && isVol(column) ? leniently(read) : read };
    });
  if (columns.some(isLabelled)) {
    const readStrike = labelReader(columns, 'strikeLabel', (labels) => strikeReader(reading, labels));
    const readTerm = labelReader(columns, 'expiryLabel', (labels) => termReader(reading, labels));
    return columns.map((column) => ({
      column: column.index,
      strike: readStrike(column),
      term: readTerm(column),
      figures: figuresOf([column]),
    }));
  }
  const sides = [...new Set(columns.map((column) => column.side))].filter((side) => side !== undefined);
  return (sides.length > 0 ? sides : [undefined]).map((side) => {
    const own = columns.filter((column) => column.side === side);
    const shared = columns.filter((column) => !column.side && !own.some(({ field }) => field === column.field));
    const symbols = table.columns.filter(({ field }) => field === 'symbol');
    const symbolColumn = (symbols.find((column) => column.side === side) ?? symbols[0])?.index;
    return { column: own[0].index, optionType: side, symbolColumn, figures: figuresOf([...own, ...shared]) };
  });
}

function labelReader<Value>(
  columns: readonly Column[],
  label: 'strikeLabel' | 'expiryLabel',
  readerOf: (labels: Cell[]) => CellReader<Value>,
): (column: Column) => Value | undefined {
  const labels = columns.flatMap((column) => column[label] ?? []);
  const read = labels.length > 0 ? leniently(readerOf(labels)) : () => undefined;
  return (column) => read(column[label] ?? null);
}
