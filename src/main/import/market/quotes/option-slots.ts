import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import type { CellReader } from '../../table/columns.ts';
import { QuestionError } from '../../table/question.ts';
import type { SheetCell } from '../../table/sheet.ts';
import type { QuoteField } from '../columns/roles.ts';
import { volReader } from '../columns/units.ts';
import { termReader } from '../dates/expiries.ts';
import type { ExpiryTerm } from '../dates/terms.ts';
import {
  cellsOf,
  type DataColumn,
  headerOf,
  isGap,
  isLabelled,
  leniently,
  type RowReader,
  rowReader,
  type TableReading,
} from '../table.ts';
import { strikeReader } from './strikes.ts';

export type QuoteFigure = keyof Pick<RawQuote, 'price' | 'bid' | 'ask' | 'last' | 'vol' | 'bidVol' | 'askVol'>;

/** One option in each row: the row's only one, a side of a chain, or a column of a matrix. */
export interface OptionSlot {
  column: number;
  optionType?: OptionType;
  strike?: number;
  term?: ExpiryTerm;
  symbolColumn?: number;
  figures: { figure: QuoteFigure; read: RowReader<number> }[];
}

const FIGURES: Record<Exclude<QuoteField, 'symbol'>, QuoteFigure> = {
  price: 'price',
  last: 'price',
  bid: 'bid',
  ask: 'ask',
  vol: 'vol',
  'bid-vol': 'bidVol',
  'ask-vol': 'askVol',
};

export function isVol({ field }: DataColumn): boolean {
  return field.endsWith('vol');
}

export function slotsOf(reading: TableReading, columns: readonly DataColumn[]): OptionSlot[] {
  const { table, readers } = reading;
  const vols = columns.filter(isVol);
  const headers = vols.filter((column) => !isLabelled(column)).map((column) => headerOf(table, column));
  const volCells = vols.flatMap((column) => cellsOf(table, column));
  const readVol = volReader(reading, volCells, headers);
  const hasPrices = vols.length < columns.length;
  const figuresOf = (own: readonly DataColumn[]): OptionSlot['figures'] =>
    own.map((column) => {
      const readCell = isVol(column) ? readVol : readers.numbers(cellsOf(table, column));
      // A terminal writes #N/A for a side that is not quoted.
      const read = rowReader(table, column, (cell) => (isGap(cell) ? null : readCell(cell)));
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
    const reserve = table.columns
      .filter(
        (column) =>
          column.field === 'last' && column.side === side && !columns.some(({ index }) => index === column.index),
      )
      .map((column) => ({
        figure: 'last' as const,
        read: withoutComplaint(rowReader(table, column, readers.numbers(cellsOf(table, column)))),
      }));
    return {
      column: own[0].index,
      optionType: side,
      symbolColumn,
      figures: [...figuresOf([...own, ...shared]), ...reserve],
    };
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
  columns: readonly DataColumn[],
  label: 'strikeLabel' | 'expiryLabel',
  readerOf: (labels: SheetCell[]) => CellReader<Value>,
): (column: DataColumn) => Value | undefined {
  const labels = columns.flatMap((column) => column[label] ?? []);
  const read = labels.length > 0 ? leniently(readerOf(labels)) : () => undefined;
  return (column) => read(column[label] ?? null);
}
