// A book's trades and its rejected rows alike, as cells that can be changed and read again.
import type { Book, RejectedTrade, TradeCells } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import { readTradeCells } from './read-book.ts';
import { cellsOf, termText } from './write.ts';

export type Entry = Trade | RejectedTrade;

export const isTrade = (entry: Entry): entry is Trade => 'terms' in entry;

export function entriesOf({ trades, rejected }: Book): Map<string, Entry> {
  return new Map([...trades, ...rejected].map((entry) => [entry.id, entry]));
}

export function withEntries(book: Book, entries: Iterable<Entry>): Book {
  const all = [...entries];
  return { ...book, trades: all.filter(isTrade), rejected: all.filter((entry) => 'cells' in entry) };
}

export function cellsIn(entry: Entry): TradeCells {
  return isTrade(entry) ? cellsOf(entry) : { ...entry.cells, trade_id: entry.id };
}

/** With its product's defaults, so that a row can be compared with the trade that it becomes. */
export function fullCellsIn(entry: Entry, meantProduct = ''): TradeCells {
  const product = isTrade(entry) ? undefined : [entry.cells.product, meantProduct].find((id) => products.has(id));
  if (!product) return cellsIn(entry);
  const defaults = Object.values(products.get(product).fields)
    .map((field) => [field.column, termText(field.schema.safeParse(undefined).data, field)])
    .filter(([, text]) => text !== '');
  return { ...Object.fromEntries(defaults), ...cellsIn(entry) };
}

/** Its cells would pass for a trade, or may, though the row did not. Only a person can overrule that. */
export function hasHiddenFault(entry: Entry): entry is RejectedTrade & { isBeyondCells?: true } {
  return !isTrade(entry) && (entry.isBeyondCells === true || readTradeCells(cellsIn(entry)).ok);
}

/** A trade that the change leaves ill-defined becomes a rejected row, at `place`. */
export function withCells(entry: Entry, changes: TradeCells, place = { file: '', row: 0 }): Entry {
  if (!hasHiddenFault(entry)) return readAgain(entry, changes, place);
  const cells = changedCells(entry, changes);
  return { ...entry, id: cells.trade_id, cells, isBeyondCells: true };
}

/** What the changed cells give, whatever else was wrong with the row. */
export function overruled(row: RejectedTrade, changes: TradeCells): Entry {
  const read = readAgain(row, changes, row);
  return isTrade(read) ? read : withCells(row, changes);
}

function changedCells(entry: Entry, changes: TradeCells): TradeCells {
  return Object.fromEntries(Object.entries({ ...cellsIn(entry), ...changes }).filter(([, text]) => text !== ''));
}

function readAgain(entry: Entry, changes: TradeCells, place: Pick<RejectedTrade, 'file' | 'row'>): Entry {
  const cells = changedCells(entry, changes);
  const read = readTradeCells(cells);
  if (read.ok) return read.value;
  const { file, row } = isTrade(entry) ? place : entry;
  return { id: cells.trade_id, file, row, reason: read.code ?? 'invalid-trade', message: read.reason, cells };
}
