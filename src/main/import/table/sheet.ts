/** A file as the user gave it. Pasted cells are a file too: their text, under any name. */
export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

/** Trimmed text, a workbook's number, or empty. A workbook's dates arrive as ISO text and its percentages as "6.5%". */
export type SheetCell = string | number | null;

export interface Sheet {
  file: string;
  /** Null for a text file. */
  name: string | null;
  /** Null for a workbook. */
  delimiter: string | null;
  /** Of a text file whose bytes prove no encoding. Figures are safe, but names may be misspelled. */
  guessedEncoding?: string;
  /** `rows[i]` is what a spreadsheet shows as row i + 1. All rows are equally long. */
  rows: SheetCell[][];
  /** How many cells each row had as it was written. */
  widths?: number[];
}

export function textOf(cell: SheetCell | undefined): string {
  return cell === null || cell === undefined ? '' : String(cell);
}

const PLACEHOLDER = /^(?:[-–—.]{1,3}|n\/?a|n\.a\.|nan|null|none|k\.a\.)$/i;

/** Empty, or one of the ways of writing "nothing here". A spreadsheet error such as #N/A is not. */
export function isBlank(cell: SheetCell | undefined): boolean {
  if (cell === null || cell === undefined) return true;
  return typeof cell === 'string' && cell.length <= 4 && PLACEHOLDER.test(cell);
}

export function isBlankRow(row: readonly SheetCell[]): boolean {
  return row.every((cell) => cell === null);
}

/** For messages: `vols.xlsx, sheet "DAX", row 12`. `rowIndex` counts from 0. */
export function placeOf({ file, name }: Sheet, rowIndex?: number): string {
  const sheet = name === null ? '' : `, sheet "${name}"`;
  return `${file}${sheet}${rowIndex === undefined ? '' : `, row ${rowIndex + 1}`}`;
}

/** A spreadsheet's name for a column: A, B, ... AA. */
export function columnLetter(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetter(Math.floor(index / 26) - 1) + letter;
}

/** A cell in quotation marks, cut to a length that suits a message. */
export function quoted(cell: SheetCell): string {
  const text = textOf(cell);
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** One cell cannot be read as what its column holds. The message lacks the place: the row's reader adds it. */
export class CellError extends Error {
  override readonly name: string = 'CellError';
}
