import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { nameColumns } from '../columns/named-columns.ts';
import { areDeltas } from '../quotes/deltas.ts';
import { looksLikeStrike } from '../quotes/strikes.ts';
import type { DataColumn, DataTable } from '../table.ts';
import { withDateColumn } from './dated-table.ts';
import type { Layout } from './layout.ts';
import { namesRate, tenorColumn } from './tenor-labels.ts';

const LEAST_VOL_COLUMNS = 3;

export const dayRows: Layout = {
  id: 'day-rows',
  label: 'a row a day, with a column for each tenor and strike',
  kind: 'quotes',
  isMappable: false,
  recognise: ({ sheet }) => {
    for (let row = 0; row < Math.min(sheet.rows.length, HEADER_SEARCH_ROWS); row++) {
      const table = tableUnder(sheet, row, sheet.rows[row]) ?? tableUnder(sheet, row, twoRowHeader(sheet, row));
      if (table) return table;
    }
    return null;
  },
};

function isStrikeOrDelta(cell: SheetCell): boolean {
  return looksLikeStrike(cell) || areDeltas([cell], false);
}

/** Tenors in merged cells above a row of strikes. */
function twoRowHeader({ rows }: Sheet, row: number): SheetCell[] {
  const strikes = rows[row].filter(isStrikeOrDelta);
  // Under a header of tenors, a first row of rates also looks like strikes; but there each tenor comes only once.
  const tenors = new Set(rows[row - 1]?.filter((cell, index) => tenorColumn(cell, index)));
  if (tenors.size > strikes.length / 2 || new Set(strikes).size > strikes.length / 2) return [];
  let above: SheetCell = null;
  return rows[row].map((cell, index) => {
    above = rows[row - 1]?.[index] ?? above;
    return isStrikeOrDelta(cell) ? `${textOf(above)} ${cell}` : cell;
  });
}

function tableUnder(sheet: Sheet, headerRow: number, header: readonly SheetCell[]): DataTable | null {
  // Among vols, a column with only a tenor could as well be a skew or an at-the-money vol.
  const labelled = header
    .flatMap((cell, index) => tenorColumn(cell, index) ?? [])
    .filter(({ field, index }) => field === 'vol' || namesRate(header[index]));
  const vols = labelled.filter(({ field }) => field === 'vol');
  const distinct = new Set(vols.map(({ expiryLabel, strikeLabel }) => `${expiryLabel} ${strikeLabel}`));
  if (distinct.size < LEAST_VOL_COLUMNS) return null;
  const table = withDateColumn(nameColumns(sheet, headerRow, labelled));
  const hasSpot = table.columns.some(({ field }) => field === 'spot');
  const level = hasSpot ? undefined : table.columns.find(({ field }) => field === 'last' || field === 'price');
  const kept = [
    'date',
    'day',
    'month',
    'year',
    'spot',
    'rate',
    'dividend-yield',
    'underlying',
    'currency',
    'synthetic',
  ];
  const columns = table.columns.flatMap((column): DataColumn[] => {
    if (column === level) return [{ index: column.index, field: 'spot' }];
    return labelled.includes(column) || kept.includes(column.field) ? [column] : [];
  });
  const isByDelta = areDeltas(
    vols.map(({ strikeLabel }) => strikeLabel ?? null),
    false,
  );
  return { ...table, columns, figuresUnnamed: true, isByDelta };
}
