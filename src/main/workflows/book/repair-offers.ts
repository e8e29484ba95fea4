// The repairs that a book itself suggests.
import type { Book } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { namesIn } from '../../../engine/products/joint-terms.ts';
import { TERM_FIELDS } from '../../import/book/meanings.ts';
import { nearestWord } from '../../import/book/nearest.ts';
import { factsIn, nearestPhrase, outOfScope } from '../../import/book/phrases.ts';
import { PHRASE_COLUMNS } from '../../import/book/trade-row.ts';
import { bareName } from '../../import/book/underlyings.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';
import type { TradeRow } from './trade-rows.ts';

/** A word that is not known, and what it might mean. */
export interface SpellingOffer {
  column: string;
  from: string;
  /** The nearest of the choices, if any is near. */
  suggestion: string | null;
  choices: string[];
  tradeIds: string[];
}

export interface RepairOffers {
  spellings: SpellingOffer[];
  /** The running trades that lack only somebody's word that their barrier was not hit. */
  unconfirmedBarriers: string[];
}

const MOST_SPELLINGS_OFFERED = 50;

export function repairOffers(context: Context, book: Book, rows: readonly TradeRow[]): RepairOffers {
  return { spellings: spellingOffers(context, book), unconfirmedBarriers: unconfirmedBarriers(book, rows) };
}

export function spellingOffers(context: Context, book: Book): SpellingOffer[] {
  const known = listUnderlyings(context);
  const spelt = new Set(known.map((name) => name.toUpperCase()));
  const words = book.rejected.flatMap(({ id, cells }) =>
    PHRASE_COLUMNS.flatMap((column) => {
      const from = cells[column];
      return from && !factsIn(from) && !outOfScope(from) ? { id, column, from } : [];
    }),
  );
  const names = book.trades.flatMap(({ id, underlying }) =>
    namesIn(underlying).flatMap((from) =>
      known.length === 0 || spelt.has(from.toUpperCase()) ? [] : { id, column: 'underlying', from },
    ),
  );
  const groups = [...Map.groupBy([...words, ...names], ({ column, from }) => `${column} ${from}`).values()];
  return groups.slice(0, MOST_SPELLINGS_OFFERED).map((group) => {
    const [{ column, from }] = group;
    const suggestion = (column === 'underlying' ? nearestUnderlying(from, known) : nearestPhrase(from)) ?? null;
    const choices = [...new Set([...(suggestion ? [suggestion] : []), ...choicesFor(column, known)])];
    return { column, from, suggestion, choices, tradeIds: group.map(({ id }) => id) };
  });
}

function choicesFor(column: string, underlyings: string[]): readonly string[] {
  if (column === 'underlying') return underlyings;
  return TERM_FIELDS.find((field) => field.column === column)?.choices?.map(({ value }) => value) ?? products.ids;
}

/** Tickers differ by a letter and are still different shares, so only a long name may be a slip. */
function nearestUnderlying(name: string, known: string[]): string | undefined {
  const ticker = /^(\S+?)(?: [A-Z]{2})? EQUITY$|^(\S+)\.[A-Z]{1,2}$/.exec(name.toUpperCase());
  const bare = ticker ? (ticker[1] ?? ticker[2]) : bareName(name);
  const byBareName = new Map(known.map((each) => [bareName(each), each]));
  return byBareName.get(/^\D{6,}$/.test(bare) ? (nearestWord(bare, byBareName.keys()) ?? '') : bare);
}

export function unconfirmedBarriers({ trades }: Book, rows: readonly TradeRow[]): string[] {
  const byId = new Map(rows.map((row) => [row.id, row]));
  return trades.flatMap(({ id, terms, startDate }) => {
    const row = byId.get(id);
    if (!row || terms.barrierHit !== null || !terms.barrier || terms.monitoring === 'at-expiry') return [];
    const isAsked = [row.message, ...row.notes.map(({ message }) => message)].some((text) =>
      text?.includes('barrier_hit'),
    );
    const isAnswered = row.notes.some(({ kind, message }) => kind === 'past-from-book' && message.includes('barrier'));
    return (row.state === 'no-market' ? startDate !== null : isAsked && !isAnswered) ? id : [];
  });
}
