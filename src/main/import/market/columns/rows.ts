import { InputError } from '../../../../engine/errors.ts';
import type { DataRow } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { CellError, placeOf } from '../../table/sheet.ts';
import { MappingError } from '../questions.ts';
import type { DataTable, RejectedRow } from '../table.ts';

/** Past this many, a file is checked for being wholly unreadable, so that it is refused quickly. */
const EARLY_VERDICT_ROWS = 2000;

/** Reads each row and returns those that could not be read. If that is most of them, the file is refused. */
export function readRows(table: DataTable, read: (row: DataRow) => void): RejectedRow[] {
  const { sheet, rows } = table;
  if (rows.length === 0) throw new InputError(`${placeOf(sheet)} has a header and no rows.`);
  const width = headerWidth(table);
  const rejected: RejectedRow[] = [];
  let seen = 0;
  for (const row of rows) {
    try {
      if (row.cells.length > width && row.cells.slice(width).some(looksLikeNumber)) {
        throw new CellError('it has more cells than the header; a comma inside a number may have split it');
      }
      read(row);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      rejected.push({ file: sheet.file, row: row.index + 1, reason: error.message });
    }
    if (++seen === EARLY_VERDICT_ROWS && rejected.length === seen) break;
  }
  if (rejected.length > seen / 2) {
    const [{ row, reason }] = rejected;
    const share = rejected.length === seen ? 'No row can be read' : `${rejected.length} of ${seen} rows cannot be read`;
    throw new MappingError(`${placeOf(sheet, row - 1)}: ${reason}. ${share}.`);
  }
  return rejected;
}

/** Only in comma-separated text can a figure spill into the next column. */
function headerWidth({ sheet, headerRow }: DataTable): number {
  return (sheet.delimiter === ',' ? sheet.widths?.[headerRow] : undefined) ?? Infinity;
}
