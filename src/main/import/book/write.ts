import type { TradeCells } from '../../../engine/products/book.ts';
import { type Field, itemsOf, type TermValue } from '../../../engine/products/field.ts';
import { HEADER_COLUMNS, type TradeHeader } from '../../../engine/products/header.ts';
import { products } from '../../../engine/products/index.ts';
import { isLevel } from '../../../engine/products/level.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import { TERM_FIELDS } from './meanings.ts';

/** The trade as its row in a book file, less the empty cells. */
export function cellsOf(trade: Trade): TradeCells {
  const header = Object.entries(HEADER_COLUMNS).map(([key, column]) => [
    column,
    String(trade[key as keyof TradeHeader] ?? ''),
  ]);
  const { fields } = products.get(trade.product);
  const terms = Object.entries(fields).map(([key, field]) => [field.column, termText(trade.terms[key], field)]);
  return Object.fromEntries([...header, ...terms].filter(([, text]) => text !== ''));
}

export function termText(term: TermValue, field: Field): string {
  const percent = (fraction: number): string => `${Number((fraction * 100).toPrecision(15))}%`;
  if (term === null || term === undefined) return '';
  if (isLevel(term)) return term.relative ? percent(term.value) : String(term.value);
  if (Array.isArray(term))
    return itemsOf(term)
      .map((item) => termText(item, field))
      .join('|');
  if (typeof term === 'boolean') return term ? 'yes' : 'no';
  return (field.kind === 'fraction' || field.kind === 'fractions') && typeof term === 'number'
    ? percent(term)
    : String(term);
}

/** A book file with the columns that these trades use. */
export function bookToCsv(trades: readonly Trade[]): string {
  const rows = trades.map(cellsOf);
  const all = [...Object.values(HEADER_COLUMNS), ...TERM_FIELDS.map((field) => field.column)];
  const columns = all.filter((column) => rows.some((row) => column in row));
  const escaped = (text = ''): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return [columns, ...rows.map((row) => columns.map((column) => escaped(row[column])))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
