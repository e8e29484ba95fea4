import type { Book } from '../../../engine/products/book.ts';
import { namesIn, underlyingText } from '../../../engine/products/joint-terms.ts';

/** Without what vendors put round an index's ticker: "DAX Index", "^SPX" and ".N225" give DAX, SPX and N225. */
export function bareName(name: string): string {
  return name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/^[\^.$]|\s+INDEX$|\.$/g, '');
}

/** The name that an underlying's market data have, where the two differ only in that way. */
export function knownName(name: string, known: readonly string[]): string {
  const exact = new Map(known.map((one) => [one.toUpperCase(), one]));
  const matches = [...exact.values()].filter((candidate) => bareName(candidate) === bareName(name));
  return !exact.has(name.toUpperCase()) && matches.length === 1 ? matches[0] : name;
}

/** A trade's `underlying`, with each name as its market data have it. */
export function knownUnderlying(underlying: string, known: readonly string[]): string {
  return underlyingText(namesIn(underlying).map((name) => knownName(name, known)));
}

export function aliasWarnings(underlyings: readonly string[], known: readonly string[]): string[] {
  return [...new Set(underlyings.flatMap(namesIn))]
    .filter((name) => knownName(name, known) !== name)
    .map((name) => `The underlying "${name}" was read as ${knownName(name, known)}.`);
}

/** Gives trades and rejected rows their underlyings' known names, and says so. */
export function withKnownUnderlyings(book: Book, known: readonly string[]): Book {
  const rows = [...book.trades, ...book.rejected.map(({ cells }) => cells)];
  const written = [...new Set(rows.flatMap(({ underlying }) => underlying ?? []))];
  const renamed = new Map(written.map((underlying) => [underlying, knownUnderlying(underlying, known)]));
  const rename = <Named extends { underlying?: string }>(one: Named): Named => {
    const underlying = renamed.get(one.underlying ?? '');
    return underlying ? { ...one, underlying } : one;
  };
  return {
    ...book,
    trades: book.trades.map(rename),
    rejected: book.rejected.map((row) => ({ ...row, cells: rename(row.cells) })),
    warnings: [...book.warnings, ...aliasWarnings(written, known)],
  };
}
