import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../../engine/errors.ts';
import { looksLikeDate } from './dates.ts';
import { checkLimit } from './limits.ts';
import { looksLikeNumber } from './numbers.ts';

/** In order of preference: a comma is the likeliest to be part of a value. */
const DELIMITERS = ['\t', ';', '|', ','];
/** Columns lined up with spaces. */
const SPACES = ' ';
const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 200_000;

export function splitDelimited(file: string, original: string): { delimiter: string; records: string[][] } {
  // Excel's hint line is emptied, not removed, so that rows keep the numbers an editor shows.
  const hint = /^"?sep=(.)"?[^\S\r\n]*(?=[\r\n])/i.exec(original);
  const text = original.slice(hint?.[0].length ?? 0).replace(/\r+\n|\r/g, '\n');
  checkLimit(file, 'rows', countOf('\n', text));
  const delimiter = hint?.[1] ?? detectDelimiter(text);
  checkLimit(file, 'cells', delimiter === SPACES ? 0 : countOf(delimiter, text));
  return { delimiter, records: split(file, text, delimiter) };
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function split(file: string, text: string, delimiter: string): string[][] {
  if (delimiter === SPACES) return text.split('\n').map(spacedCells);
  // Past the last quotation mark there is nothing to parse, and splitting is several times faster.
  const plainLines = (lines: string): string[][] => lines.split('\n').map((line) => line.split(delimiter));
  const lastQuote = text.lastIndexOf('"');
  if (lastQuote < 0) return plainLines(text);
  const cut = text.indexOf('\n', lastQuote) + 1 || text.length;
  return parseQuoted(file, text.slice(0, cut), delimiter).concat(plainLines(text.slice(cut)));
}

function spacedCells(line: string): string[] {
  return (line.match(/"[^"]*"|\S+/g) ?? ['']).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

function parseQuoted(file: string, text: string, delimiter: string): string[][] {
  try {
    const ltrim = delimiter !== '\t';
    return parse(text, { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, ltrim });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${file}, row ${Number(error.records) + 1}: a quotation mark is opened and never closed.`);
  }
}

/** The delimiter that cuts the most lines into the same number of clean cells. */
function detectDelimiter(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/"[^"]*"/g, 'x')
    .split('\n')
    .filter((line) => line.trim() !== '')
    .slice(0, SAMPLE_LINES);
  // The comma in a list of dates such as "March 29, 2024" parts nothing.
  if (lines.filter((line) => /^[a-z]/i.test(line) && looksLikeDate(line.trim())).length > lines.length / 2) return '\t';
  const scores = DELIMITERS.map((delimiter) => scoreOf(lines.map((line) => line.split(delimiter))));
  const best = Math.max(...scores);
  const spaced = lines.map((line) => line.trim().split(/\s+/));
  const linedUp = spaced.filter((cells) => cells.length > 1 && looksLikeNumber(cells[cells.length - 1])).length;
  const isLinedUp = best < lines.length / 2 && linedUp > lines.length / 2 && scoreOf(spaced) > best;
  return isLinedUp ? SPACES : DELIMITERS[best > 0 ? scores.indexOf(best) : DELIMITERS.length - 1];
}

function scoreOf(records: readonly string[][]): number {
  const byWidth = new Map<number, number>();
  for (const cells of records) {
    if (cells.length < 2) continue;
    const clean = cells.filter((cell) => !/[\t;|,]/.test(cell) || looksLikeNumber(cell.trim())).length;
    byWidth.set(cells.length, (byWidth.get(cells.length) ?? 0) + clean / cells.length);
  }
  // Rows may leave out their empty last cells, so other widths count for something.
  const scores = [...byWidth.values()];
  return (Math.max(0, ...scores) + scores.reduce((total, score) => total + score, 0)) / 2;
}
