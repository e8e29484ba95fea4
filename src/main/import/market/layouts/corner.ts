import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { looksLikeTerm } from '../dates/expiries.ts';
import { looksLikeStrike } from '../quotes/strikes.ts';
import { mostly } from '../table.ts';

const LEAST_LABELS = 3;
const ROWS_CHECKED = 200;

/**
 * R, pandas and a trimmed paste leave out a matrix's empty corner, so that each label stands one column too far left.
 * Returns the sheet with the corner put back; null if it lacks none.
 */
export function withCorner(sheet: Sheet): Sheet | null {
  const last = sheet.rows[0].length - 1;
  const headerRow = sheet.rows.slice(0, HEADER_SEARCH_ROWS).findIndex((row) => !row.slice(0, last).includes(null));
  if (last < LEAST_LABELS || headerRow < 0 || sheet.rows[headerRow][last] !== null) return null;
  const labels = sheet.rows[headerRow].slice(0, last);
  if (!isAxis(labels)) return null;
  const body = dataRows({ ...sheet, rows: sheet.rows.slice(0, ROWS_CHECKED) }, headerRow).map(({ cells }) => cells);
  // The first column must be an edge and the last one more of the figures, not the other way round.
  const endsInFigures = labels.every(looksLikeTerm)
    ? body.some((cells) => looksLikeNumber(cells[last]))
    : areAlike(body, last - 1, last);
  if (areAlike(body, 0, 1) || !endsInFigures) return null;
  return {
    ...sheet,
    rows: sheet.rows.with(headerRow, [null, ...labels]),
    widths: sheet.widths?.with(headerRow, last + 1),
  };
}

/** Good enough to order and compare figures before their decimal mark is known. */
function sizeOf(cell: SheetCell): number {
  return Number.parseFloat(
    textOf(cell)
      .replace(/[,.' ](?=\d{3}[.,])/, '')
      .replace(',', '.'),
  );
}

function isAxis(labels: readonly SheetCell[]): boolean {
  if (labels.every(looksLikeTerm)) return true;
  if (!labels.every(looksLikeStrike) || labels.some(looksLikeDate)) return false;
  const sizes = labels.map(sizeOf).filter((size) => !Number.isNaN(size));
  return Math.abs(sizes.slice(1).reduce((sum, size, at) => sum + Math.sign(size - sizes[at]), 0)) === sizes.length - 1;
}

function areAlike(rows: readonly SheetCell[][], left: number, right: number): boolean {
  const pairs = rows.filter((cells) => looksLikeNumber(cells[left]) && looksLikeNumber(cells[right]));
  const ratios = pairs.map((cells) => sizeOf(cells[left]) / sizeOf(cells[right]));
  return mostly(ratios, (ratio) => Number(ratio) > 2 / 3 && Number(ratio) < 3 / 2);
}
