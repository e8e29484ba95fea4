import { OLD_WORKBOOK_ADVICE } from '../../../common/market-files.ts';
import { InputError } from '../../../engine/errors.ts';
import { decodeText, startsWith } from './decoding.ts';
import { splitDelimited } from './delimited.ts';
import { checkLimit } from './limits.ts';
import { askToChoose, type TableOptions } from './question.ts';
import { isBlankRow, type Sheet, type SheetCell, type SourceFile } from './sheet.ts';

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_DOCUMENT = [0xd0, 0xcf, 0x11, 0xe0];

/** The sheets that hold anything (at least one), or the one that `options.sheet` names. The bytes decide the format. */
export async function readSheets(file: SourceFile, options: TableOptions = {}): Promise<Sheet[]> {
  checkLimit(file.name, 'bytes', file.bytes.length);
  if (startsWith(file.bytes, COMPOUND_DOCUMENT)) {
    throw new InputError(
      `${file.name} is an old-format (.xls) or password-protected Excel workbook. ${OLD_WORKBOOK_ADVICE}`,
    );
  }
  const sheets = startsWith(file.bytes, ZIP) ? await workbookSheets(file, options) : [textSheet(file, options)];
  const filled = sheets.filter((sheet) => sheet.rows.length > 0);
  if (filled.length === 0) throw new InputError(`${file.name} is empty.`);
  return filled;
}

/** The only sheet that `fits`; the first if none does, so that its reader can say why; a question if several do. */
export function chooseSheet(sheets: readonly Sheet[], fits: (sheet: Sheet) => boolean): Sheet {
  const fitting = sheets.length > 1 ? sheets.filter(fits) : sheets;
  if (fitting.length <= 1) return fitting[0] ?? sheets[0];
  const choices = fitting.map(({ name }) => ({ value: name ?? '', label: name ?? '' }));
  throw askToChoose('sheet', `${sheets[0].file} has several sheets that could be read. Which is meant?`, choices);
}

async function workbookSheets(file: SourceFile, { sheet: wanted }: TableOptions): Promise<Sheet[]> {
  const { readWorkbook } = await import('./workbook.ts');
  const all = await readWorkbook(file);
  const chosen = all.filter(({ name }) => wanted === undefined || name.toLowerCase() === wanted.toLowerCase());
  if (chosen.length === 0 && all.length > 0) {
    const choices = all.map(({ name }) => ({ value: name, label: name }));
    throw askToChoose('sheet', `${file.name} has no sheet "${wanted}".`, choices);
  }
  return chosen.map(({ name, records }) => ({ file: file.name, name, delimiter: null, ...tidy(file, records) }));
}

function textSheet(file: SourceFile, { encoding }: TableOptions): Sheet {
  const { text, guessedEncoding } = decodeText(file, encoding);
  if (/^\s*(?:<(?:\?xml|!doctype|html|table)|%PDF|\{\s*"|\[\s*[[{])/i.test(text.slice(0, 1000))) {
    throw new InputError(`${file.name} is a web page, XML, JSON or PDF, not a table. Save it as CSV or .xlsx.`);
  }
  const { delimiter, records } = splitDelimited(file.name, text);
  return { file: file.name, name: null, delimiter, guessedEncoding, ...tidy(file, records) };
}

/** Cleans the cells in place, drops empty rows and columns at the end, and makes the rest a rectangle. */
function tidy(file: SourceFile, rows: SheetCell[][]): Pick<Sheet, 'rows' | 'widths'> {
  const widths = rows.map((row) => row.length);
  let width = 0;
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) {
      row[column] = cleanCell(row[column]);
      if (row[column] !== null && column >= width) width = column + 1;
    }
  }
  while (rows.length > 0 && isBlankRow(rows[rows.length - 1])) rows.pop();
  checkLimit(file.name, 'columns', width);
  checkLimit(file.name, 'cells', width * rows.length);
  for (const row of rows) {
    while (row.length < width) row.push(null);
    row.length = width;
  }
  return { rows, widths };
}

function cleanCell(cell: SheetCell): SheetCell {
  if (typeof cell !== 'string') return cell;
  let text = cell.trim();
  if (/[^ -~]/.test(text))
    text = text
      .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '')
      .normalize('NFC')
      .trim();
  // Exports write ="007" to keep a spreadsheet from converting the value.
  if (text.startsWith('="') && text.endsWith('"')) text = text.slice(2, -1).trim();
  return text === '' ? null : text;
}
