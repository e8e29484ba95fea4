import type { UnpricedReason } from './resolution.ts';
import type { Trade } from './trade.ts';

/** A trade as text, by the book file's columns. */
export type TradeCells = Record<string, string>;

/** A row that gave no trade. It stays in the book and is listed as unpriced, so that it cannot be overlooked. */
export interface RejectedTrade {
  /** Unique in its book: where the row has no id, or repeats one, its row number is added. */
  id: string;
  file: string;
  row: number;
  reason: UnpricedReason;
  /** The cause alone, without the file and the row. */
  message: string;
  /** For correcting: in the native spelling where a cell could be read, and as written where not. */
  cells: TradeCells;
}

export interface Book {
  name: string;
  /** Made-up trades, to be labelled so wherever they show. */
  synthetic: boolean;
  trades: Trade[];
  rejected: RejectedTrade[];
  /** What the reader assumed or left unread. */
  warnings: string[];
}

export function rejectionText({ file, row, message }: RejectedTrade): string {
  return `${file}, row ${row}: ${message}.`;
}
