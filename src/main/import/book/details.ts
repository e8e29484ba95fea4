import type { Details } from '../../../engine/products/book.ts';
import type { DataRow } from '../table/header.ts';
import { columnLetter, textOf } from '../table/sheet.ts';
import { CARRIED } from './meanings.ts';
import type { BookTable } from './table.ts';

/** The filled columns that are neither read nor left out. `ids` go with `rows`. */
export function detailsIn(table: BookTable, rows: readonly DataRow[], ids: readonly string[]): Details {
  const header = table.sheet.rows[table.headerRow];
  const columns = table.columns.filter(
    ({ meaning, index }) =>
      (meaning === CARRIED || (meaning === null && header[index] !== null)) &&
      rows.some(({ cells }) => cells[index] !== null),
  );
  const headings = columns.map(({ heading, index }, at) =>
    columns.findIndex((other) => other.heading === heading) < at ? `${heading} (${columnLetter(index)})` : heading,
  );
  return {
    headings,
    rows: rows.map(({ cells }, at) => [ids[at], ...columns.map(({ index }) => textOf(cells[index]))]),
  };
}
