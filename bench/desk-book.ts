// A made-up desk: twenty underlyings with five years of quotes, and a book whose largest part is notes on baskets.
import { rollForward } from '../src/engine/market/calendar.ts';
import { addDays, addMonths, type IsoDate, yearsBetween } from '../src/engine/market/dates.ts';
import { createRandom, type Random } from '../src/engine/math/random.ts';
import type { NamedFile } from '../src/main/support/files.ts';

const DATE = '2026-06-30';
const EXPIRY_MONTHS = [1, 2, 3, 6, 9, 12, 18, 24, 36, 48, 60];
const DEVIATIONS = [-3, -2.25, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2];
const RATE = 0.025;
const COUNTS = { underlyings: 20, baskets: 30, notes: 300, others: 700 };
const NAMES = Array.from({ length: COUNTS.underlyings }, (_, at) => `SYN${String.fromCharCode(65 + at)}`);

const monthsOn = (months: number): IsoDate => rollForward(addMonths(DATE, months), new Set());
const between = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();
const wholeBetween = (random: Random, low: number, high: number): number => Math.floor(between(random, low, high + 1));

function csv(name: string, rows: readonly Record<string, string | number>[]): NamedFile {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))];
  return { name, bytes: Buffer.from(lines.map((line) => line.join()).join('\n')) };
}

/** SSVI (Gatheral and Jacquier 2014). */
function quotesOf(underlying: string, random: Random): Record<string, string | number>[] {
  const [atTheMoney, rho, eta] = [
    between(random, 0.16, 0.32),
    between(random, -0.75, -0.4),
    between(random, 0.7, 1.05),
  ];
  return EXPIRY_MONTHS.map(monthsOn).flatMap((expiry) => {
    const years = yearsBetween(DATE, expiry);
    const [variance, forward] = [atTheMoney ** 2 * years, 100 * Math.exp(0.005 * years)];
    const curvature = eta / Math.sqrt(variance * (1 + variance));
    return DEVIATIONS.map((deviations) => {
      const logStrike = deviations * Math.sqrt(variance);
      const x = curvature * logStrike;
      const total = (variance / 2) * (1 + rho * x + Math.sqrt((x + rho) ** 2 + 1 - rho ** 2));
      const quote = {
        expiry,
        strike: (forward * Math.exp(logStrike)).toFixed(2),
        implied_vol: Math.sqrt(total / years),
      };
      return { underlying, currency: 'EUR', date: DATE, spot: 100, ...quote, forward, rate: RATE, synthetic: 'yes' };
    });
  });
}

function noteOn(names: readonly string[], random: Random): Record<string, string | number> {
  return {
    ...{ underlying: names.join('|'), product: 'autocall', basket: 'worst-of', quantity: 1e6, mark: 0.97 },
    ...{ maturity_date: monthsOn(12 * wholeBetween(random, 1, 5)), fixings: 'quarterly', autocall_level: '100%' },
    ...{ coupon: '2%', coupon_barrier: `${wholeBetween(random, 65, 80)}%`, memory: 'yes' },
    ...{ barrier: `${wholeBetween(random, 55, 65)}%`, monitoring: random.uniform() < 0.3 ? 'daily' : 'at-expiry' },
  };
}

function optionOn(underlying: string, random: Random): Record<string, string | number> {
  const terms: Record<string, string | number>[] = [
    { product: 'european', option_type: 'call' },
    { product: 'asian', option_type: 'call', fixings: 'monthly' },
    {
      product: 'barrier',
      option_type: 'put',
      barrier_type: 'down-and-in',
      barrier: `${wholeBetween(random, 60, 80)}%`,
    },
    {
      product: 'barrier',
      option_type: 'call',
      barrier_type: 'up-and-out',
      barrier: `${wholeBetween(random, 125, 150)}%`,
    },
  ];
  return {
    ...{ underlying, ...terms[wholeBetween(random, 0, terms.length - 1)], strike: `${wholeBetween(random, 90, 110)}%` },
    ...{ maturity_date: rollForward(addDays(DATE, wholeBetween(random, 90, 1095)), new Set()), quantity: 1e4, mark: 7 },
  };
}

/** The marks are arbitrary, so nearly all are breaches: the most work for justifications and alerts. */
export function deskFiles(): Record<'quotes' | 'correlations' | 'book', NamedFile> {
  const random = createRandom(1);
  const loadings = NAMES.map(() => between(random, 0.6, 0.9));
  const pairs = NAMES.flatMap((first, at) =>
    NAMES.slice(0, at).map((second, other) => ({
      first,
      second,
      correlation: (loadings[at] * loadings[other]).toFixed(3),
    })),
  );
  // Of two, three and four underlyings in turn, and no two alike.
  const baskets = Array.from({ length: COUNTS.baskets }, (_, at) =>
    Array.from(
      { length: 2 + (at % 3) },
      (_, member) => NAMES[(at + member * (1 + Math.floor(at / 10))) % NAMES.length],
    ),
  );
  const trades = [
    ...Array.from({ length: COUNTS.notes }, (_, at) => noteOn(baskets[at % baskets.length], random)),
    ...Array.from({ length: COUNTS.others }, (_, at) => optionOn(NAMES[at % NAMES.length], random)),
  ];
  return {
    quotes: csv(
      'synthetic-vols.csv',
      NAMES.flatMap((name) => quotesOf(name, random)),
    ),
    correlations: csv('synthetic-correlations.csv', pairs),
    book: csv(
      'synthetic-book.csv',
      trades.map((trade, at) => ({ trade_id: `SYN-${at + 1}`, currency: 'EUR', start_date: DATE, ...trade })),
    ),
  };
}
