import type { IsoDate } from '../market/dates.ts';
import { createTrade, type Trade } from '../products/trade.ts';
import { SAMPLE_DATE } from './history.ts';
import { SAMPLE_UNDERLYING, type SampleMarket } from './market.ts';
import FAIR_MARKS from './marks.json' with { type: 'json' };
import { NOTE_DESKS } from './note-desks.ts';
import { OPTION_DESKS } from './option-desks.ts';
import { withPasts } from './past.ts';
import { SAMPLE_CURRENCY } from './underlyings.ts';

export const SAMPLE_BOOK = 'Synthetic sample';

/** The fair marks are those of a separate pricer, `scripts/sample-marks`. These replace them on purpose. */
const WRONG_MARKS: Record<string, number | null> = {
  'BAR-03': 118, // A breach that flatters the book.
  'BAR-08': 300.6, // For review.
  'PTH-06': 865, // A breach that understates it.
  'PTH-09': null,
  'CLQ-01': 0.0645, // A breach, as local volatility would make it.
  'CLQ-05': 0.1105, // At the flattering end of a wide range.
  'CLQ-06': 0.119, // For review.
  'NOT-05': 1, // A breach: it has knocked in, and is still marked at par.
  'NOT-18': 0.947, // At the flattering end of a wide range, and large enough for an alert.
  'NOT-20': 0.955, // A breach that flatters the book, as far too low a correlation would make it.
};

const MARKS: Record<string, number | null> = { ...FAIR_MARKS, ...WRONG_MARKS };
const TRADERS_A_DESK = 2;
const STALE_MARKS: Record<string, IsoDate> = { 'PTH-05': '2026-06-19' };

/** Made-up trades on the sample's last day. */
export function sampleBook(market: SampleMarket): Trade[] {
  const trades = Object.entries({ ...OPTION_DESKS, ...NOTE_DESKS }).flatMap(([desk, rows], deskAt) =>
    rows.map(([id, payoff, startDate, maturityDate, quantity], at) => {
      const mark = MARKS[id] ?? null;
      return createTrade({
        ...{ id, underlying: SAMPLE_UNDERLYING, currency: SAMPLE_CURRENCY, ...payoff },
        ...{ startDate, maturityDate, quantity, mark, desk },
        trader: `Trader ${1 + deskAt * TRADERS_A_DESK + (at % TRADERS_A_DESK)}`,
        markDate: mark === null ? null : (STALE_MARKS[id] ?? SAMPLE_DATE),
      });
    }),
  );
  return withPasts(trades, market);
}

/** Those that need no market data but the main index's last surface. */
export function optionsIn(book: readonly Trade[]): Trade[] {
  return book.filter(({ desk }) => desk !== null && desk in OPTION_DESKS);
}
