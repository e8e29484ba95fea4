import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { readBookTable, readTradeCells } from '../../src/main/import/book/read-book.ts';
import { readTable } from '../../src/main/import/book/table.ts';

/** A Friday. */
export const TODAY = '2024-03-15';

export function trade(cells) {
  const read = readTradeCells({ trade_id: 'T', underlying: 'X', quantity: '1', maturity_date: '2025-03-14', ...cells });
  if (!read.ok) throw new Error(read.reason);
  return read.value;
}

/** Every weekday from `from` until yesterday at 100, but for the days in `levels`; null leaves a gap. */
export function closes(from, levels = {}) {
  return tradingDaysBetween(addDays(from, -1), addDays(TODAY, -1), new Set())
    .filter((date) => levels[date] !== null)
    .map((date) => ({ date, level: levels[date] ?? 100 }));
}

export function resolve(cells, { holidays = [], ...market } = {}) {
  return resolveTrade(trade(cells), { date: TODAY, spot: 100, history: [], holidays: new Set(holidays), ...market });
}

export const warningsOf = ({ notes }) => notes.filter((note) => note.severity === 'warning').map((note) => note.kind);
export const kindsOf = ({ notes }) => notes.map((note) => note.kind);

function tableOf(content, purpose, options = {}, name = 'book.csv') {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return readTable({ name, bytes }, purpose, options, () => undefined);
}

export async function readBook(content, options = {}, name = 'book.csv') {
  return readBookTable(await tableOf(content, 'book', options, name), options);
}

/** A CSV file of rows given as objects, with the union of their keys as its header. */
export function csv(...rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))];
  return lines.map((cells) => cells.map((cell) => (/[,;]/.test(cell) ? `"${cell}"` : cell)).join(',')).join('\n');
}
