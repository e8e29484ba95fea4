import { capitalised } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { type DataRow, dataRows, findHeaderRow, headerKey } from '../table/header.ts';
import { QuestionError } from '../table/question.ts';
import { chooseSheet, readSheets } from '../table/read.ts';
import { isBlankRow, placeOf, type Sheet, type SheetCell, type SourceFile, textOf } from '../table/sheet.ts';
import { isDescriptive } from './headings.ts';
import { type ColumnChoices, guessUnderlying, isKnownHeading, type MappedColumn, mapColumns } from './mapping.ts';
import type { BookOptions } from './options.ts';

/** The rows of a book or of a list of marks, and what their columns mean. */
export interface BookTable {
  sheet: Sheet;
  headerRow: number;
  columns: MappedColumn[];
  rows: DataRow[];
}

export type Purpose = 'book' | 'marks';

/** The choices that a user made before for a header, by `signatureOf`. */
export type Recall = (signature: string) => ColumnChoices | undefined;

export function signatureOf(header: readonly SheetCell[]): string {
  return header.map(headerKey).join('|');
}

export async function readTable(
  file: SourceFile,
  purpose: Purpose,
  options: BookOptions,
  recall: Recall,
): Promise<BookTable> {
  const fits = (sheet: Sheet): boolean => {
    const table = tableOf(sheet, {}, recall);
    return purpose === 'book'
      ? has(table, 'maturity_date')
      : has(table, 'trade_id') && has(table, 'mark', 'position_value');
  };
  try {
    const sheets = await readSheets(file, { ...options, sheet: options.bookSheet ?? options.sheet });
    return tableOf(chooseSheet(sheets, fits), options, recall);
  } catch (error) {
    // One command may read a book and a market file, each from its own sheet.
    const isAboutSheet = error instanceof QuestionError && error.question.option === 'sheet';
    throw isAboutSheet ? new QuestionError({ ...error.question, option: 'bookSheet' }) : error;
  }
}

export function tableOf(sheet: Sheet, options: BookOptions, recall: Recall): BookTable {
  const headerRow = findHeaderRow(sheet, isKnownHeading) ?? firstFullRow(sheet);
  const header = sheet.rows[headerRow];
  const rows = dataRows(sheet, headerRow);
  try {
    const columns = mapColumns(header, rows, options.columns ?? recall(signatureOf(header)) ?? {});
    guessUnderlying(columns, rows, options.underlying);
    return { sheet, headerRow, columns, rows };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${placeOf(sheet, headerRow)}: ${error.message}`) : error;
  }
}

/** Where no heading is known, the header is taken to be the first row that is more than a title. */
function firstFullRow({ rows }: Sheet): number {
  const full = rows.findIndex((row) => row.filter((cell) => cell !== null).length * 2 > row.length);
  return full >= 0 ? full : rows.findIndex((row) => !isBlankRow(row));
}

export function has({ columns }: BookTable, ...meanings: string[]): boolean {
  return columns.some((column) => meanings.includes(column.meaning ?? ''));
}

/** Any one of `meanings` will do; the first is the one that is named. */
export function requireColumn(table: BookTable, meanings: string[], otherwise = ''): void {
  if (has(table, ...meanings)) return;
  const headings = table.sheet.rows[table.headerRow].filter((cell) => cell !== null).map(textOf);
  const listed = `${headings.slice(0, 12).join(', ').slice(0, 300)}${headings.length > 12 ? ', …' : ''}`;
  throw new InputError(
    `No column is known to hold ${meanings[0]}: ${placeOf(table.sheet, table.headerRow)} has the headings ${listed}. ` +
      `Say which does with --book-column "HEADING=${meanings[0]}"${otherwise}.`,
  );
}

export function warningAbout({ sheet }: BookTable, warning: string): string {
  return `${capitalised(warning)} (${sheet.file}).`;
}

const GUESSED_AS: Record<string, string> = {
  mark: 'the mark of one unit',
  position_value: 'the whole position’s value',
};

/** Says how the columns were read wherever their names did not settle it. */
export function mappingWarnings(table: BookTable, purpose: Purpose = 'book'): string[] {
  const { sheet, columns, rows } = table;
  const unread = columns.filter(
    ({ meaning, heading, index }) =>
      meaning === null && !isDescriptive(heading) && rows.some((row) => row.cells[index] !== null),
  );
  const fate = purpose === 'book' ? 'carried along but not read' : 'not read';
  return [
    ...(sheet.guessedEncoding
      ? [`the encoding was taken to be ${sheet.guessedEncoding}: if names look wrong, save the file as UTF-8`]
      : []),
    ...columns.flatMap(({ by, heading, meaning }) =>
      by === 'guess' && meaning ? `the column "${heading}" was read as ${GUESSED_AS[meaning] ?? meaning}` : [],
    ),
    ...(unread.length > 0 ? [`${fate}: ${unread.map(({ heading }) => `"${heading}"`).join(', ')}`] : []),
  ].map((warning) => warningAbout(table, warning));
}

/** A total or a remark under the trades. */
export function isFooter({ cells }: DataRow, { columns }: BookTable): boolean {
  const filled = columns.filter(({ index }) => cells[index] !== null);
  if (filled.some(({ meaning, index }) => meaning === 'maturity_date' && /\d/.test(textOf(cells[index])))) return false;
  const first = textOf(cells[filled[0].index]);
  const isTotal = /^(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt)\b(?![-_])/i.test(first);
  return isTotal || /^(?:# |```)/.test(first) || (filled.length === 1 && /\S+\s+\S+\s+\S|:/.test(first));
}
