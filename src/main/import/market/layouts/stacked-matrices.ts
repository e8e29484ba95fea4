import { InputError } from '../../../../engine/errors.ts';
import type { QuoteSide } from '../../../../engine/market/quotes/raw-quote.ts';
import type { DataRow } from '../../table/header.ts';
import { placeOf, type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { quoteSideNamed } from '../columns/vocabulary.ts';
import { datesIn } from '../dates/hints.ts';
import { type DataTable, isLabelled } from '../table.ts';
import { isLabel } from './matrix.ts';

/** One of the matrices that stand one below another on a sheet. Its parts are indices of the sheet's rows. */
interface StackedMatrix {
  titles: number[];
  header: number;
  body: number[];
  /** Where a line that says so stands under a header that they all share. */
  quoteSide?: QuoteSide;
}

/** Each matrix of the sheet as a table of its own, with the sheet's row numbers. `recognise` reads one that is alone. */
export function splitStackedMatrices(table: DataTable, recognise: (alone: Sheet) => DataTable | null): DataTable[] {
  const { sheet } = table;
  const matrices = findMatrices(table);
  if (matrices.length === 1) return [table];
  const blank = sheet.rows[0].map(() => null);
  return matrices.map(({ titles, header, body, quoteSide }, at) => {
    const kept = [...(at > 0 ? sharedTitles(sheet, matrices[0].titles, titles) : []), ...titles, header, ...body];
    const alone = recognise({ ...sheet, rows: kept.map((row) => sheet.rows[row]), widths: undefined });
    if (!alone)
      throw new InputError(
        `${placeOf(sheet, header)}: one of several matrices begins here, and cannot be read. Give each a sheet of its own.`,
      );
    const isKept = new Set(kept);
    const rows = sheet.rows
      .slice(0, (kept.at(-1) ?? header) + 1)
      .map((cells, row) => (isKept.has(row) ? cells : blank));
    return {
      ...alone,
      sheet: { ...sheet, rows },
      headerRow: kept[alone.headerRow],
      rows: alone.rows.map(({ index, cells }) => ({ index: kept[index], cells })),
      quoteSide:
        quoteSide ?? [header, ...titles.toReversed()].map((row) => quoteSideNamed(lineOf(sheet, row))).find(Boolean),
    };
  });
}

function lineOf({ rows }: Sheet, row: number): string {
  return rows[row].map(textOf).join(' ');
}

/** A date or a spot at the top of the sheet holds for every matrix that gives none of its own. */
function sharedTitles(sheet: Sheet, top: readonly number[], own: readonly number[]): number[] {
  const says = (row: number): boolean[] => [datesIn(lineOf(sheet, row)).length > 0, /spot/i.test(lineOf(sheet, row))];
  const isOverruled = (row: number): boolean =>
    own.some((other) => says(other).some((said, at) => said && says(row)[at]));
  return top.filter((row) => !own.includes(row) && /\d|delta/i.test(lineOf(sheet, row)) && !isOverruled(row));
}

function findMatrices({ sheet, headerRow, columns }: DataTable): StackedMatrix[] {
  const [axis] = columns;
  const header = sheet.rows[headerRow];
  const figuresOf = (cells: SheetCell[]): SheetCell[] =>
    columns.filter(isLabelled).flatMap(({ index }) => cells[index] ?? []);
  const labels = figuresOf(header);
  const isHeader = ({ cells }: DataRow): boolean => {
    const [corner, own] = [cells[axis.index], figuresOf(cells)];
    if (own.length < 2 || !own.every(isLabel)) return false;
    return (
      corner === header[axis.index] ||
      own.every((cell, at) => cell === labels[at]) ||
      quoteSideNamed(corner) !== undefined
    );
  };
  const isTitle = (row: number): boolean => {
    const filled = figuresOf(sheet.rows[row]).length;
    return filled === 0 || (filled <= Math.max(1, labels.length / 2) && !isLabel(sheet.rows[row][axis.index]));
  };
  const matrices: StackedMatrix[] = [
    { titles: [...sheet.rows.keys()].slice(0, headerRow), header: headerRow, body: [] },
  ];
  for (let index = headerRow + 1; index < sheet.rows.length; index++) {
    const [last, cells] = [matrices[matrices.length - 1], sheet.rows[index]];
    const end = last.body.findLastIndex((row) => !isTitle(row)) + 1;
    const side = last.body
      .slice(end)
      .map((row) => quoteSideNamed(lineOf(sheet, row)))
      .findLast(Boolean);
    if (end > 0 && index < sheet.rows.length - 1 && isHeader({ index, cells })) {
      matrices.push({ titles: last.body.splice(end), header: index, body: [] });
    } else if (side && !isTitle(index)) {
      last.body.length = end;
      if (end === 0) Object.assign(last, { body: [index], quoteSide: side });
      else matrices.push({ ...last, body: [index], quoteSide: side });
    } else {
      last.body.push(index);
    }
  }
  return matrices;
}
