import { plainLetters } from './dates.ts';
import { isBlankRow, type Sheet, type SheetCell, textOf } from './sheet.ts';

/** Titles, notes and empty rows above a header are rarely more than a screenful. */
export const HEADER_SEARCH_ROWS = 60;

/** A column's name as lower-case words: "[C_BID]", "impliedVol (%)" and "Fälligkeit" give "c bid", "implied vol %", "falligkeit". */
export function headerWords(cell: SheetCell): string {
  const spaced = textOf(cell)
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (
    plainLetters(spaced)
      .replace(/ß/g, 'ss')
      .match(/[\p{L}\p{N}]+|%/gu) ?? []
  ).join(' ');
}

/** A column's name with case, accents, spaces and punctuation gone, to look up among synonyms: "tradeid". */
export function headerKey(cell: SheetCell): string {
  return headerWords(cell).replace(/[ %]/g, '');
}

/** The index of the first of the top rows that has the most known names, or null if none has `atLeast`. */
export function findHeaderRow(sheet: Sheet, isKnown: (cell: SheetCell) => boolean, atLeast = 2): number | null {
  const counts = sheet.rows
    .slice(0, HEADER_SEARCH_ROWS)
    .map((row) => new Set(row.filter((cell) => cell !== null && isKnown(cell))).size);
  const most = Math.max(0, ...counts);
  return most >= atLeast ? counts.indexOf(most) : null;
}

export interface DataRow {
  /** From 0, as `placeOf` takes it. */
  index: number;
  cells: SheetCell[];
}

/** The rows below a header (-1: there is none), less empty ones and repeats of the header. */
export function dataRows(sheet: Sheet, headerRow: number): DataRow[] {
  const header = sheet.rows[headerRow];
  const rows: DataRow[] = [];
  for (let index = headerRow + 1; index < sheet.rows.length; index++) {
    const cells = sheet.rows[index];
    if (isBlankRow(cells) || (header && cells.every((cell, column) => cell === header[column]))) continue;
    rows.push({ index, cells });
  }
  return rows;
}
