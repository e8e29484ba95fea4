// What is new, gone and changed between two books, and whether they are one book on two days.
import type { Book, TradeCells } from '../../../engine/products/book.ts';
import { describeTrade } from '../../../engine/products/trade.ts';
import { cellsIn, type Entry, entriesOf, fullCellsIn, isTrade } from './entries.ts';

export interface CellChange {
  field: string;
  from: string;
  to: string;
}

export interface TradeChange {
  id: string;
  /** A trade is `remarked` where only its mark or the mark's date differs. */
  kind: 'new' | 'gone' | 'changed' | 'remarked';
  description: string;
  cells: CellChange[];
}

export const MARK_COLUMNS = ['mark', 'mark_date'];

/** The share of the earlier book's trades that must remain, and of the later one's that must not be new. */
const LEAST_KEPT = 0.5;
const LEAST_OLD = 0.25;

export function cellChanges(before: TradeCells, after: TradeCells): CellChange[] {
  return Object.keys({ trade_id: '', ...before, ...after })
    .map((field) => ({ field, from: before[field] ?? '', to: after[field] ?? '' }))
    .filter(({ from, to }) => from !== to);
}

export function changesBetween(before: Entry, after: Entry): CellChange[] {
  const cells = fullCellsIn(after, cellsIn(before).product);
  return cellChanges(fullCellsIn(before, cells.product), cells);
}

export function descriptionOf(entry: Entry): string {
  return isTrade(entry) ? `${describeTrade(entry)} on ${entry.underlying}` : (entry.cells.product ?? '');
}

export function compareBooks(earlier: Book, later: Book): TradeChange[] {
  const [before, after] = [entriesOf(earlier), entriesOf(later)];
  const changeOf = (entry: Entry, kind: TradeChange['kind'], cells: CellChange[] = []): TradeChange => ({
    ...{ id: entry.id, kind, cells },
    description: descriptionOf(entry),
  });
  const present = [...after.values()].flatMap((entry) => {
    const old = before.get(entry.id);
    if (!old) return changeOf(entry, 'new');
    const cells = JSON.stringify(old) === JSON.stringify(entry) ? [] : changesBetween(old, entry);
    if (cells.length === 0) return [];
    return changeOf(entry, cells.every(({ field }) => MARK_COLUMNS.includes(field)) ? 'remarked' : 'changed', cells);
  });
  return [...present, ...[...before.values()].flatMap((entry) => (after.has(entry.id) ? [] : changeOf(entry, 'gone')))];
}

/** Ids such as 1, 2, 3 recur in unrelated books, so a trade must also keep its maturity and its underlying or strike. */
function isSameTrade(one: Entry, other: Entry): boolean {
  const [first, second] = [one, other].map(cellsIn);
  const agree = (column: string): boolean => first[column]?.toUpperCase() === second[column]?.toUpperCase();
  return (
    agree('maturity_date') && (agree('underlying') || (agree('start_date') && agree('strike') && agree('quantity')))
  );
}

export function couldBeSameBook(
  earlierSize: number,
  laterSize: number,
  shared = Math.min(earlierSize, laterSize),
): boolean {
  return shared > LEAST_KEPT * earlierSize && shared >= LEAST_OLD * laterSize;
}

/** How many trades the two share, or 0 if that is too few for them to be the same book. */
export function kinshipOf(earlier: Book, later: Book): number {
  const [before, after] = [entriesOf(earlier), entriesOf(later)];
  const shared = [...after.values()].filter((entry) => {
    const old = before.get(entry.id);
    return old && isSameTrade(old, entry);
  }).length;
  return couldBeSameBook(before.size, after.size, shared) ? shared : 0;
}
