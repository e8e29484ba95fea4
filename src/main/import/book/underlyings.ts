import type { Book } from '../../../engine/products/book.ts';

/** Without what vendors put round an index's ticker: "DAX Index", "^SPX" and ".N225" give DAX, SPX and N225. */
export function bareName(name: string): string {
  return name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/^[\^.$]|\s+INDEX$|\.$/g, '');
}

/** Gives a trade the name that its market data has, where the two differ only in that way, and says so. */
export function withKnownUnderlyings(book: Book, known: readonly string[]): Book {
  const exact = new Map(known.map((name) => [name.toUpperCase(), name]));
  const renamed = new Map<string, string>();
  for (const name of new Set(book.trades.map((trade) => trade.underlying))) {
    const matches = [...exact.values()].filter((candidate) => bareName(candidate) === bareName(name));
    if (!exact.has(name.toUpperCase()) && matches.length === 1) renamed.set(name, matches[0]);
  }
  return {
    ...book,
    trades: book.trades.map((trade) => ({ ...trade, underlying: renamed.get(trade.underlying) ?? trade.underlying })),
    warnings: [...book.warnings, ...[...renamed].map(([from, to]) => `The underlying "${from}" was read as ${to}.`)],
  };
}
