import { deflateSync, inflateSync } from 'node:zlib';
import { type Book, contentOf } from '../../engine/products/book.ts';
import { marketNeedsOf } from '../../engine/products/trade.ts';
import { sha256 } from '../support/hash.ts';
import { readStored } from '../support/upgrade.ts';
import type { Database } from './file/database.ts';

export interface BookSource {
  name: string;
  sha256: string;
}

/** One version. It never changes: an import, a list of marks or an edit makes the next. */
export interface BookSummary {
  id: number;
  name: string;
  version: number;
  createdAt: string;
  /** What made this version, in a few words. */
  change: string;
  synthetic: boolean;
  tradeCount: number;
  rejectedCount: number;
  underlyings: string[];
  sources: BookSource[];
}

export type StoredBook = Book & BookSummary;

type BookSummaryRow = Omit<BookSummary, 'synthetic' | 'underlyings' | 'sources'> & {
  synthetic: number;
  underlyings: string;
  sources: string;
};

const SUMMARY = `SELECT id, name, version, created_at AS createdAt, change, synthetic, trade_count AS tradeCount,
  rejected_count AS rejectedCount, underlyings, sources FROM books`;

function summaryOf(row: BookSummaryRow): BookSummary {
  const lists = { underlyings: JSON.parse(row.underlyings), sources: JSON.parse(row.sources) };
  return { ...row, ...lists, synthetic: row.synthetic === 1 };
}

/** The last version of each book that is not archived, the newest first. */
export function selectLatestBooks(db: Database): BookSummary[] {
  const isLast = 'version = (SELECT max(version) FROM books AS other WHERE other.name = books.name)';
  return db
    .prepare<[], BookSummaryRow>(`${SUMMARY} WHERE NOT archived AND ${isLast} ORDER BY id DESC`)
    .all()
    .map(summaryOf);
}

/** The newest first. */
export function selectBookVersions(db: Database, name: string): BookSummary[] {
  return db
    .prepare<[string], BookSummaryRow>(`${SUMMARY} WHERE name = ? ORDER BY version DESC`)
    .all(name)
    .map(summaryOf);
}

export function selectBook(db: Database, id: number): StoredBook | null {
  const row = db.prepare<[number], BookSummaryRow>(`${SUMMARY} WHERE id = ?`).get(id);
  const content = db.prepare<[number], Uint8Array>('SELECT content FROM books WHERE id = ?').pluck().get(id);
  return row && content ? { ...readStored('book', inflateSync(content).toString()), ...summaryOf(row) } : null;
}

export interface NewVersion {
  book: Book;
  sources: BookSource[];
  change: string;
  createdAt: string;
}

/** Adds nothing where the last version already has this content from these sources. */
export function insertBookVersion(db: Database, version: NewVersion): { id: number; isNew: boolean } {
  const { name, synthetic, trades, rejected } = version.book;
  const content = JSON.stringify(contentOf(version.book));
  const sources = JSON.stringify(version.sources);
  const hash = sha256(`${synthetic}${sources}${content}`);
  const last = db
    .prepare<[string], { id: number; version: number; hash: string }>(
      'SELECT id, version, hash FROM books WHERE name = ? AND NOT archived ORDER BY version DESC LIMIT 1',
    )
    .get(name);
  if (last?.hash === hash) return { id: last.id, isNew: false };
  const { lastInsertRowid } = db
    .prepare(
      `INSERT INTO books (name, version, created_at, change, synthetic, trade_count, rejected_count, underlyings,
         sources, hash, content)
       VALUES (?, (SELECT count(*) + 1 FROM books WHERE name = ?), ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    )
    .run(
      ...[name, name, version.createdAt, version.change, Number(synthetic), trades.length, rejected.length],
      JSON.stringify([...new Set(trades.flatMap((trade) => marketNeedsOf(trade).underlyings))].sort()),
      ...[sources, hash, deflateSync(content, { level: 1 })],
    );
  return { id: Number(lastInsertRowid), isNew: true };
}

export function markBookArchived(db: Database, name: string): void {
  db.prepare('UPDATE books SET archived = 1 WHERE name = ?').run(name);
}
