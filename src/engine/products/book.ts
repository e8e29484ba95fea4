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
  /** The fault lies in what `cells` cannot hold, such as an unread column, so no change of a cell mends it. */
  isBeyondCells?: boolean;
}

/** One cell that a person changed, or one trade that they added or removed. */
export interface HandEdit {
  at: string;
  /** The operating system's account, which proves nothing: signatures do. */
  by: string;
  tradeId: string;
  /** A book file's column, or `WHOLE_TRADE`, or `REJECTION`. */
  field: string;
  /** As in a book file. Empty for none. */
  from: string;
  to: string;
  /** Empty where a script gave none. */
  reason: string;
  /** It says what a word means, and so holds for every trade that has the word. */
  isSpelling?: boolean;
  /** The earlier file that it was made to. */
  carriedFrom?: string;
  /** The list of marks that has since put another value in its place. */
  replacedBy?: string;
  /** Of a removed trade, to tell whether a later file still has the same one. */
  cells?: TradeCells;
}

/** The columns that are carried along unread, such as a counterparty. */
export interface Details {
  headings: string[];
  /** A trade's id, and then its text under each heading. */
  rows: string[][];
}

/** Something about one trade that its terms do not show. */
export interface TradeDoubt {
  tradeId: string;
  /** The column in doubt. A new value in it settles the doubt. */
  field: string;
  message: string;
  /** What the file's other figures make of that column. Only this settles the doubt in an edit that is carried over. */
  implied?: number;
}

export interface Book {
  name: string;
  /** Made-up trades, to be labelled so wherever they show. */
  synthetic: boolean;
  trades: Trade[];
  rejected: RejectedTrade[];
  /** What the reader assumed or left unread. */
  warnings: string[];
  /** Oldest first: all since the import, and those that it carried over. Like the next two, absent where there are none. */
  edits?: HandEdit[];
  details?: Details;
  doubts?: TradeDoubt[];
}

/** Each trade's carried columns by heading, less the empty ones. */
export function detailsByTrade({ details }: Pick<Book, 'details'>): Map<string, Record<string, string>> {
  const filled = (texts: string[]): [string, string][] =>
    (details?.headings ?? []).flatMap((heading, at) => (texts[at] ? [[heading, texts[at]]] : []));
  return new Map(details?.rows.map(([id, ...texts]) => [id, Object.fromEntries(filled(texts))]));
}

export function rejectionText({ file, row, message }: RejectedTrade): string {
  return `${message} (${file}, row ${row}).`;
}

/** What is stored and signed of a book besides its name, and nothing else that the object may hold. */
export function contentOf({
  trades,
  rejected,
  warnings,
  edits,
  details,
  doubts,
}: Book): Omit<Book, 'name' | 'synthetic'> {
  return {
    ...{ trades, rejected, warnings },
    ...(edits?.length ? { edits } : {}),
    ...(details?.headings.length ? { details } : {}),
    ...(doubts?.length ? { doubts } : {}),
  };
}
