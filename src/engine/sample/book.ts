import type { IsoDate } from '../market/dates.ts';
import { createTrade, type Trade } from '../products/trade.ts';
import { SAMPLE_DATE } from './history.ts';
import { SAMPLE_UNDERLYING, type SampleMarket } from './market.ts';
import { withPasts } from './past.ts';
import { barrier, cliquet, floating, type ProductTerms, struckAt } from './terms.ts';

export const SAMPLE_BOOK = 'Synthetic sample';
export const SAMPLE_CURRENCY = 'EUR';

type SampleTrade = [
  id: string,
  payoff: ProductTerms,
  start: IsoDate,
  maturity: IsoDate,
  quantity: number,
  mark: number | null,
];

// Most marks lie well within the default policy's ranges. The ones that are wrong on purpose say so, and CLQ-05 is at
// the flattering end of its range.

const FLOW: SampleTrade[] = [
  ['FLW-01', struckAt('european', 'call', 1), '2026-03-20', '2027-03-19', 1500, 500.8],
  ['FLW-02', struckAt('european', 'put', 0.9), '2025-12-19', '2026-12-18', -2500, 102.9],
  ['FLW-03', struckAt('european', 'call', 1.1), '2026-06-30', '2028-06-16', -1200, 346.2],
  ['FLW-04', struckAt('european', 'put', 0.8), '2025-06-20', '2028-12-15', 2000, 198.4],
  ['FLW-05', struckAt('digital', 'call', 1.05, { payout: 1000 }), '2026-05-15', '2026-12-18', 600, 616.5],
  ['FLW-06', struckAt('digital', 'put', 0.85, { payout: 1000 }), '2026-01-16', '2027-06-18', -900, 195.1],
  ['FLW-07', struckAt('digital', 'call', 1, { payout: 1000 }), '2026-06-30', '2027-12-17', -400, 589.8],
  ['FLW-08', struckAt('forward-start', 'call', 1), '2026-12-18', '2027-12-17', 1000, 402.3],
  ['FLW-09', struckAt('forward-start', 'put', 0.95), '2027-06-18', '2028-06-16', -1400, 258.5],
];

const BARRIERS: SampleTrade[] = [
  ['BAR-01', barrier('out', 'call', 1.2), '2026-06-30', '2027-06-30', 4000, 203.4],
  ['BAR-02', barrier('out', 'call', 1.4), '2025-09-19', '2027-09-17', 2500, 437.4],
  ['BAR-03', barrier('out', 'put', 0.7), '2026-02-20', '2028-02-18', 5000, 118], // Breach: flatters
  ['BAR-04', barrier('out', 'put', 0.8, { monitoring: 'continuous' }), '2026-06-30', '2027-06-30', -3000, 35.2],
  ['BAR-05', barrier('in', 'put', 0.7), '2025-11-21', '2028-11-17', 1800, 420.3],
  ['BAR-06', barrier('in', 'put', 0.8), '2025-02-21', '2027-02-19', 900, 479.1],
  ['BAR-07', barrier('in', 'call', 1.15, { monitoring: 'weekly' }), '2026-04-17', '2027-04-16', -1500, 207.9],
  ['BAR-08', barrier('out', 'call', 0.85), '2026-01-16', '2027-07-16', 1100, 300.6], // Review
  ['BAR-09', barrier('out', 'put', 1.1, { rebate: 25 }), '2026-03-20', '2027-03-19', -1300, 163.5],
  ['BAR-10', barrier('in', 'call', 0.9, { monitoring: 'monthly' }), '2026-05-15', '2027-11-19', 2200, 62.5],
  ['BAR-11', barrier('out', 'call', 1.1, { monitoring: 'weekly' }), '2025-04-11', '2026-10-16', -2000, 0],
  ['BAR-12', barrier('in', 'put', 1.07), '2026-05-29', '2026-12-18', 1600, 104.9],
  ['BAR-13', barrier('in', 'put', 0.65, { monitoring: 'at-expiry' }), '2025-07-18', '2028-07-21', 2400, 237.4],
];

const PATHS: SampleTrade[] = [
  ['PTH-01', struckAt('asian', 'call', 1, { fixings: 'monthly' }), '2025-12-19', '2026-12-18', 3000, 126.3],
  ['PTH-02', struckAt('asian', 'put', 1, { fixings: 'weekly' }), '2026-03-20', '2027-03-19', -2200, 73],
  ['PTH-03', struckAt('asian', 'call', 1.05, { fixings: 8 }), '2026-06-30', '2028-06-30', -1700, 243.6],
  [
    'PTH-04',
    struckAt('asian', 'call', 1, { fixings: 12, average: 'geometric' }),
    '2025-06-20',
    '2028-06-16',
    800,
    464.1,
  ],
  ['PTH-05', floating('asian', 'call', { fixings: 'monthly' }), '2026-01-16', '2027-07-16', 1400, 285.2],
  ['PTH-06', floating('lookback', 'call'), '2026-02-20', '2027-02-19', -700, 865], // Breach: understates
  ['PTH-07', floating('lookback', 'put', { monitoring: 'weekly' }), '2025-10-17', '2027-10-15', 600, 649.5],
  ['PTH-08', struckAt('lookback', 'call', 1.05), '2026-06-30', '2027-06-30', -900, 415.7],
  ['PTH-09', struckAt('lookback', 'put', 0.95, { monitoring: 'monthly' }), '2026-04-17', '2027-10-15', 750, null],
];

const CLIQUETS: SampleTrade[] = [
  ['CLQ-01', cliquet(3, -0.08, 0.08), '2026-06-30', '2029-06-29', -20_000_000, 0.0645], // Breach: flatters, by local vol
  ['CLQ-02', cliquet('quarterly', -0.05, 0.05), '2025-09-19', '2027-09-17', -12_000_000, 0.0534],
  ['CLQ-03', cliquet('monthly', -0.02, 0.02), '2026-01-16', '2027-01-15', 15_000_000, 0.0301],
  ['CLQ-04', cliquet(3, 0, 0.08), '2024-12-20', '2027-12-17', -8_000_000, 0.0845],
  ['CLQ-05', cliquet('quarterly', -0.05, 0.05, { globalFloor: -0.05 }), '2026-03-20', '2028-03-17', 10_000_000, 0.1105],
  ['CLQ-06', cliquet(6, -0.03, 0.06, { globalCap: 0.2 }), '2025-06-20', '2028-06-16', -9_000_000, 0.119], // Review
  ['CLQ-07', cliquet('quarterly', 0, 0.04), '2026-09-18', '2028-09-15', 6_000_000, 0.1462],
  ['CLQ-08', cliquet(4, -0.1, 0.1), '2025-03-21', '2029-03-16', -14_000_000, 0.0445],
  ['CLQ-09', cliquet('monthly', -0.01, 0.015), '2026-06-30', '2027-06-30', -10_000_000, 0.0498],
];

const DESKS = { Flow: FLOW, Barriers: BARRIERS, 'Path dependent': PATHS, 'Structured notes': CLIQUETS };
const TRADERS_A_DESK = 2;
const STALE_MARKS: Record<string, IsoDate> = { 'PTH-05': '2026-06-19' };

/** Forty made-up trades on the sample's last day. */
export function sampleBook(market: SampleMarket): Trade[] {
  const trades = Object.entries(DESKS).flatMap(([desk, rows], deskAt) =>
    rows.map(([id, payoff, startDate, maturityDate, quantity, mark], at) =>
      createTrade({
        ...{ id, ...payoff, startDate, maturityDate, quantity, mark, desk },
        underlying: SAMPLE_UNDERLYING,
        currency: SAMPLE_CURRENCY,
        trader: `Trader ${1 + deskAt * TRADERS_A_DESK + (at % TRADERS_A_DESK)}`,
        markDate: mark === null ? null : (STALE_MARKS[id] ?? SAMPLE_DATE),
      }),
    ),
  );
  return withPasts(trades, market);
}
