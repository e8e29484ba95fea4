import { type SheetCell, textOf } from '../../table/sheet.ts';
import { parseTenor, tenorInName } from '../dates/terms.ts';
import { columnFor, type DataTable, hasAny, mostly, sampleOf } from '../table.ts';

/** The table with a column of maturities: the one named so, or else one of instruments such as "Euribor 3M". */
export function withMaturities(table: DataTable): DataTable | null {
  if (hasAny(table, 'expiry', 'days', 'months', 'years')) return withUnits(table);
  // The same name all the way down, such as "EUR 6M", is the curve's own.
  const areTenors = (cells: SheetCell[]): boolean => new Set(cells).size > 1 && mostly(cells, tenorInName);
  const index = table.sheet.rows[0].findIndex((_, at) => areTenors(sampleOf(table, at)));
  if (index < 0) return null;
  return {
    ...table,
    columns: [...table.columns.filter((column) => column.index !== index), { index, field: 'expiry' }],
  };
}

/** A tenor may be split over two columns: 6 and "MO". */
function withUnits(table: DataTable): DataTable {
  const index = columnFor(table, 'expiry')?.index;
  const isUnit = (cell: SheetCell): boolean => /^\p{L}+$/u.test(textOf(cell)) && parseTenor(`1 ${cell}`) !== null;
  if (index === undefined || !mostly(sampleOf(table, index + 1), isUnit)) return table;
  const rows = table.rows.map(({ index: row, cells }) => {
    const isCount = /^[\d.,]+$/.test(textOf(cells[index]));
    return { index: row, cells: isCount ? cells.with(index, `${cells[index]} ${textOf(cells[index + 1])}`) : cells };
  });
  return { ...table, rows };
}
