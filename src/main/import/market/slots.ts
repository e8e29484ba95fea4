import type { MarketQuote } from '../../../engine/market/market-quote.ts';
import type { OptionType } from '../../../engine/market/surface.ts';
import type { CellReader } from '../table/columns.ts';
import { QuestionError } from '../table/question.ts';
import type { Cell } from '../table/sheet.ts';
import { termReader } from './expiries.ts';
import type { QuoteField } from './roles.ts';
import { strikeReader } from './strikes.ts';
import {
  type Column,
  cellsOf,
  headerOf,
  isLabelled,
  leniently,
  type RowReader,
  rowReader,
  type TableReading,
} from './table.ts';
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

export function isVol({ field }: Column): boolean {
  return field.endsWith('vol');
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
      return { figure, read: hasPrices && isVol(column) ? withoutComplaint(read) : read };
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

/** Neither a bad cell nor a doubt about the unit is worth stopping for. */
function withoutComplaint(read: RowReader<number>): RowReader<number> {
  let isInDoubt = false;
  return (cells) => {
    try {
      return isInDoubt ? undefined : leniently(read)(cells);
    } catch (error) {
      if (!(error instanceof QuestionError)) throw error;
      isInDoubt = true;
      return undefined;
    }
  };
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
