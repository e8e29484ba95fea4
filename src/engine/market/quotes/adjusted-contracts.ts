import { formatCount } from '../../../common/format.ts';
import type { Note } from './quoted-day.ts';
import type { Drop, RawQuote } from './raw-quote.ts';

/**
 * After a split, a merger or a special dividend the old options deliver something other than the share, so their
 * prices belong to no smile of it. Exchanges mark them with a digit after the root, or with an odd contract size.
 */
export function withoutAdjustedContracts(quotes: readonly RawQuote[], drop: Drop, note: Note): RawQuote[] {
  const roots = adjustedRoots(quotes);
  const standardSize = commonestSize(quotes);
  const reasonOf = ({ root = '', contractSize }: RawQuote): string | undefined => {
    if (roots.has(root)) return `root ${root} is an adjusted contract of ${root.slice(0, -1)}`;
    if (!contractSize || !standardSize || isRound(contractSize)) return undefined;
    return `a size of ${contractSize}, beside the usual ${standardSize}, marks an adjusted contract`;
  };
  const byReason = Map.groupBy(quotes, reasonOf);
  for (const [reason, adjusted] of byReason) {
    if (reason === undefined) continue;
    for (const quote of adjusted) drop(quote, 'other-root', reason);
    note('adjusted-contracts', 'info', `${formatCount(adjusted.length, 'quote')} left out: ${reason}.`);
  }
  return byReason.get(undefined) ?? [];
}

/** Weeklies are numbered too (EW1 beside EW), but by their week of the month, and never expire with the plain root. */
function adjustedRoots(quotes: readonly RawQuote[]): Set<string> {
  const byRoot = Map.groupBy(quotes, ({ root }) => root ?? '');
  const adjusted = [...byRoot].filter(([root, own]) => {
    const standard = /\D\d$/.test(root) ? byRoot.get(root.slice(0, -1)) : undefined;
    if (!standard) return false;
    const expiries = new Set(standard.map(({ expiry }) => expiry));
    const isInItsWeek = (expiry: string): boolean => Math.ceil(Number(expiry.slice(8)) / 7) === Number(root.at(-1));
    return own.some(({ expiry }) => expiries.has(expiry)) || !own.some(({ expiry }) => isInItsWeek(expiry));
  });
  return new Set(adjusted.map(([root]) => root));
}

function commonestSize(quotes: readonly RawQuote[]): number | undefined {
  const sizes = quotes.flatMap(({ contractSize }) => (contractSize && isRound(contractSize) ? contractSize : []));
  return [...Map.groupBy(sizes, (size) => size).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** 1, 5, 25, 100 or 10,000, as opposed to 150 or 10,265. */
function isRound(size: number): boolean {
  return /^(?:1|2|25|5)0*$/.test(String(size));
}
