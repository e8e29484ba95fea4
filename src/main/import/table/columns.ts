import type { IsoDate } from '../../../engine/market/dates.ts';
import { type DateOrder, dateOrderShownBy, dateReadings } from './dates.ts';
import { type DecimalMark, decimalMarkShownBy, numberReadings } from './numbers.ts';
import { askToChoose, type TableOptions } from './question.ts';
import { CellError, isBlank, placeOf, quoted, type Sheet, type SheetCell, textOf } from './sheet.ts';

/** Null for a blank cell. Throws a CellError for an unreadable one and a QuestionError for an ambiguous one. */
export type CellReader<Value> = (cell: SheetCell) => Value | null;

/**
 * A value that can be read in two ways (1,250 or 03/04/2024) is read as the rest of its column is written, failing
 * that as the rest of the sheet is, failing that as the user answered.
 */
export interface CellReaders {
  /** A percent sign divides by 100; `isPercent` tells whether there was one. */
  numbers(column: readonly SheetCell[]): CellReader<number>;
  /** `presumeOrder` is asked once, and only where nothing else settles the order. */
  dates(column: readonly SheetCell[], presumeOrder?: () => DateOrder | undefined): CellReader<IsoDate>;
}

/** Digits with a point that cannot be a thousands mark, which is nearly every cell of a large file. */
const PLAIN_NUMBER = /^-?(?:\d{1,15}|0\.\d+|\d{4,15}\.\d+|\d{1,3}\.(?:\d{1,2}|\d{4,}))$/;

export function createCellReaders(sheet: Sheet, options: Pick<TableOptions, 'decimal' | 'dateOrder'>): CellReaders {
  const sheetMark = once(() => shownByAll(sheet.rows, decimalMarkShownBy));
  const sheetOrder = once(() => shownByAll(sheet.rows, dateOrderShownBy));
  return {
    numbers(column): CellReader<number> {
      const mark = once(() => {
        const own = shownByAll([column], decimalMarkShownBy);
        const shown = own === 'none' ? sheetMark() : own;
        if (shown !== 'none' && shown !== 'mixed') return shown;
        // Where commas part the columns, points part the decimals.
        return options.decimal ?? (shown === 'none' && sheet.delimiter === ',' ? 'point' : undefined);
      });
      return (cell) => readNumber(sheet, cell, mark);
    },
    dates(column, presumeOrder): CellReader<IsoDate> {
      const order = once(() => {
        const own = shownByAll([column], dateOrderShownBy);
        const shown = own === 'none' ? sheetOrder() : own;
        return shown === 'none' || shown === 'mixed' || options.dateOrder === 'ymd' ? options.dateOrder : shown;
      });
      const likelyOrder = once(() => presumeOrder?.());
      const known = new Map<SheetCell, IsoDate>();
      return (cell) => {
        if (isBlank(cell)) return null;
        const date = known.get(cell) ?? readDate(sheet, cell, order, likelyOrder);
        known.set(cell, date);
        return date;
      };
    },
  };
}

function once<Value>(compute: () => Value): () => Value {
  let result: { value: Value } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** Stops after enough agreeing cells, so that a large sheet is not read twice. */
function shownByAll<Sign>(
  rows: readonly (readonly SheetCell[])[],
  shownBy: (cell: SheetCell) => Sign | null,
): Sign | 'none' | 'mixed' {
  const ENOUGH = 2000;
  let found: Sign | null = null;
  let count = 0;
  for (const row of rows) {
    for (const cell of row) {
      const sign = shownBy(cell);
      if (sign === null) continue;
      if (found !== null && sign !== found) return 'mixed';
      found = sign;
      if (++count >= ENOUGH) return found;
    }
  }
  return found ?? 'none';
}

function placeOfCell(sheet: Sheet, cell: SheetCell): string {
  const row = sheet.rows.findIndex((cells) => cells.includes(cell));
  return placeOf(sheet, row < 0 ? undefined : row);
}

function readNumber(sheet: Sheet, cell: SheetCell, markOfColumn: () => DecimalMark | undefined): number | null {
  if (typeof cell !== 'string') return cell;
  if (PLAIN_NUMBER.test(cell)) return Number(cell);
  if (isBlank(cell)) return null;
  const readings = numberReadings(cell);
  const { point, comma } = readings;
  if (Number.isNaN(point) && Number.isNaN(comma)) throw new CellError(`${quoted(cell)} is not a number`);
  if (Number.isNaN(comma) || point === comma) return point;
  if (Number.isNaN(point)) return comma;
  const mark = markOfColumn();
  if (mark) return readings[mark];
  throw askToChoose('decimal', `${placeOfCell(sheet, cell)}: ${quoted(cell)} could be ${point} or ${comma}.`, [
    { value: 'point', label: `decimal point: ${point}` },
    { value: 'comma', label: `decimal comma: ${comma}` },
  ]);
}

export const ORDER_LABELS: Record<string, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

function readDate(
  sheet: Sheet,
  cell: SheetCell,
  orderOfColumn: () => DateOrder | undefined,
  likelyOrder: () => DateOrder | undefined,
): IsoDate {
  const readings = dateReadings(cell);
  if (readings === null) throw new CellError(`${quoted(cell)} is not a date`);
  if (typeof readings === 'string') return readings;
  // Dates written with points put the day first wherever they are used.
  const order = orderOfColumn() ?? (/^\D*\d+\./.test(textOf(cell)) ? 'dmy' : likelyOrder());
  const dates = new Set(Object.values(readings));
  const date = order ? readings[order] : dates.size === 1 ? [...dates][0] : undefined;
  if (date) return date;
  if (order) throw new CellError(`${quoted(cell)} is not a date with the ${ORDER_LABELS[order]}`);
  throw askToChoose(
    'dateOrder',
    `${placeOfCell(sheet, cell)}: ${quoted(cell)} could be ${[...dates].join(' or ')}, and no other date settles it.`,
    Object.entries(readings).map(([value, reading]) => ({ value, label: `${ORDER_LABELS[value]}: ${reading}` })),
  );
}
