import type { QuoteSide } from '../../../../engine/market/quotes/raw-quote.ts';
import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { quoteSideNamed } from '../columns/vocabulary.ts';
import { isLabel } from './matrix.ts';

const SIDE_WORD = /[ _-]*\b(?:bid|mid|ask|offer)\b(?: vols?| iv)?[ _-]*/i;

interface SideColumn {
  index: number;
  quoteSide: QuoteSide;
  label: SheetCell;
}

/**
 * A matrix with bids, mids and asks beside each other, as a plain matrix for each side. The side stands in each label
 * ("90% Bid"), below it, or above a run of them. Empty for any other sheet.
 */
export function splitSideColumns(sheet: Sheet): { quoteSide: QuoteSide; sheet: Sheet }[] {
  for (const [row, cells] of sheet.rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    if (cells.filter((cell) => SIDE_WORD.test(textOf(cell).slice(0, 40))).length < 2) continue;
    const rests = cells.map((cell) => textOf(cell).slice(0, 40).replace(SIDE_WORD, '') || null);
    const bare = cells.map((cell, index) => (rests[index] === null ? cell : cell && ''));
    const headers = [
      { headerRow: row, upperRow: -1, sides: cells, labels: rests },
      { headerRow: row, upperRow: row - 1, sides: bare, labels: filledRight(sheet.rows[row - 1] ?? []) },
      { headerRow: row + 1, upperRow: row, sides: filledRight(bare), labels: sheet.rows[row + 1] ?? [] },
    ];
    for (const { headerRow, upperRow, sides, labels } of headers) {
      const columns = sides.flatMap((cell, index): SideColumn | [] => {
        const [quoteSide, label = null] = [quoteSideNamed(cell), labels[index]];
        return quoteSide && label !== null && isLabel(label) ? { index, quoteSide, label } : [];
      });
      const groups = [...Map.groupBy(columns, ({ quoteSide }) => quoteSide)];
      const labelsOf = (own: SideColumn[]): string => own.map(({ label }) => label).join();
      const areAlike = groups.every(
        ([, own]) => new Set(own.map(({ label }) => label)).size >= 2 && labelsOf(own) === labelsOf(groups[0][1]),
      );
      if (groups.length < 2 || !areAlike || columns[0].index === 0) continue;
      return groups.map(([quoteSide, own]) => {
        const edge = (line: SheetCell[]): SheetCell[] => line.slice(0, columns[0].index);
        const rows = sheet.rows.map((line, at) => {
          if (at === upperRow) return [...edge(line), ...own].map(() => null);
          // A title's cells stay where they are.
          if (at < headerRow) return line.slice(0, columns[0].index + own.length);
          if (at > headerRow) return [...edge(line), ...own.map(({ index }) => line[index])];
          const corner = edge(line).map(
            (cell, index) => cell ?? (upperRow < row ? (sheet.rows[upperRow]?.[index] ?? null) : null),
          );
          return [...corner, ...own.map(({ label }) => label)];
        });
        return { quoteSide, sheet: { ...sheet, rows, widths: undefined } };
      });
    }
  }
  return [];
}

/** Merged cells leave all but their first empty. */
function filledRight(cells: readonly SheetCell[]): SheetCell[] {
  let last: SheetCell = null;
  return cells.map((cell) => {
    last = cell ?? last;
    return last;
  });
}
