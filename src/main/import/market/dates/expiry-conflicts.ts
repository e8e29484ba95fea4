import { formatCount } from '../../../../common/format.ts';
import { DAYS_PER_YEAR } from '../../../../engine/market/dates.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { placeOf } from '../../table/sheet.ts';
import { parseOptionSymbol } from '../quotes/symbols.ts';
import { cellsOf, columnFor, hasAny, leniently, nameOf, type TableReading } from '../table.ts';
import { hasExpiryDates } from './expiries.ts';
import { unlessInDoubt } from './quote-dates.ts';
import { parseContractMonth } from './terms.ts';

/** Says where a day count, or a symbol, gives another expiry than the date that is used. `quotes` are of one day. */
export function noteExpiryConflicts({ table, readers, note }: TableReading, quotes: readonly RawQuote[]): void {
  const [days, symbol] = [columnFor(table, 'days'), columnFor(table, 'symbol')];
  const isDated = hasExpiryDates(table);
  const expiries = [...new Map(quotes.map((quote) => [quote.expiry, quote])).values()].filter(({ years }) => years > 0);
  const cellOf = ({ row }: RawQuote, index: number): string | number | null => table.sheet.rows[row - 1][index];
  const report = (
    severity: 'info' | 'warning',
    rival: string,
    disagreement: (quote: RawQuote) => string | null,
  ): void => {
    const examples = expiries.flatMap((quote) => disagreement(quote) ?? []);
    if (examples.length === 0) return;
    const used = isDated ? 'the expiry dates' : "the symbols' dates";
    const extent = formatCount(examples.length, 'expiry', 'expiries');
    const message = `${used} are used, and disagree with ${rival} on ${extent}: ${examples[0]}.`;
    note('expiry-conflict', severity, `${placeOf(table.sheet)}: ${message}`);
  };
  if (days && (isDated || symbol)) {
    const read = leniently(readers.numbers(cellsOf(table, days)));
    // Beside a date column the count is merely made another way. Without one, the quote date may be wrong.
    report(hasAny(table, 'date') ? 'info' : 'warning', nameOf(table, days), (quote) => {
      const [stated, actual] = [read(cellOf(quote, days.index)), Math.round(quote.years * DAYS_PER_YEAR)];
      const agrees = stated === undefined || Math.abs(stated - actual) < 1;
      return agrees ? null : `${quote.expiry} is ${formatCount(actual, 'day')} away, not ${stated}`;
    });
  }
  const time = columnFor(table, 'years') ?? (isDated ? undefined : columnFor(table, 'expiry'));
  if (symbol && time && !days) {
    const read = leniently(readers.numbers(cellsOf(table, time)));
    report('warning', nameOf(table, time), (quote) => {
      // A contract month is no count. Years are rounded, and counted in several ways.
      const stated = parseContractMonth(cellOf(quote, time.index))
        ? undefined
        : unlessInDoubt(() => read(cellOf(quote, time.index)) ?? null);
      const fits = (years: number): boolean => Math.abs(years - quote.years) <= 0.006 + 0.02 * quote.years;
      const agrees = !stated || fits(stated) || Math.abs(stated - quote.years * DAYS_PER_YEAR) < 1;
      return agrees ? null : `${quote.expiry} is not ${stated} away`;
    });
  }
  if (symbol && isDated) {
    report('warning', 'the symbols', (quote) => {
      const stated = parseOptionSymbol(cellOf(quote, symbol.index))?.expiry;
      return stated && stated !== quote.expiry ? `${quote.expiry} is ${stated} in the symbol` : null;
    });
  }
}
