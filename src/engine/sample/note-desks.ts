// The notes that the bank has sold, and what it holds against them. All baskets have the same three underlyings, so
// that they share one simulation.
import { underlyingText } from '../products/joint-terms.ts';
import { relativeLevel } from '../products/level.ts';
import {
  athena,
  barrier,
  type ProductTerms,
  phoenix,
  reverseConvertible,
  type SampleTrade,
  struckAt,
  swap,
  touch,
} from './terms.ts';
import { BANK_STOCK, MAIN_INDEX, SECOND_CURRENCY, TECH_INDEX } from './underlyings.ts';

const bank = (payoff: ProductTerms): SampleTrade[1] => ({ ...payoff, underlying: BANK_STOCK.name });

function basket({ product, terms }: ProductTerms, kind = 'worst-of'): SampleTrade[1] {
  const underlying = underlyingText([MAIN_INDEX, TECH_INDEX, BANK_STOCK].map(({ name }) => name));
  return { product, terms: { ...terms, basket: kind }, underlying };
}

function asQuanto({ product, terms }: ProductTerms): SampleTrade[1] {
  return { product, terms: { ...terms, quanto: true }, currency: SECOND_CURRENCY.currency };
}

const DAILY = { monitoring: 'daily' };
const MILLION = 1_000_000;

const NOTES: SampleTrade[] = [
  ['NOT-01', phoenix(0.015, 0.75, 0.6), '2026-06-30', '2029-06-29', -18 * MILLION],
  ['NOT-02', athena(0.08, 0.6), '2026-06-30', '2029-06-29', -25 * MILLION],
  ['NOT-03', phoenix(0.016, 0.8, 0.65, { firstCall: 4 }), '2024-10-18', '2027-10-18', -12 * MILLION],
  ['NOT-04', athena(0.075, 0.65), '2024-11-08', '2028-11-08', -15 * MILLION],
  ['NOT-05', phoenix(0.02, 0.95, 0.75, { ...DAILY, firstCall: 2 }), '2025-01-10', '2028-01-10', -9 * MILLION],
  [
    'NOT-06',
    athena(0.035, 0.6, { fixings: 'semi-annual', autocallStep: 0.025 }),
    '2026-02-13',
    '2029-02-13',
    -14 * MILLION,
  ],
  ['NOT-07', reverseConvertible(0.0125, 0.7), '2026-01-16', '2027-01-15', -6 * MILLION],
  ['NOT-08', phoenix(0.014, 0.7, 0.6, { paymentLag: 5, firstCall: 2 }), '2026-04-17', '2029-04-17', -20 * MILLION],
  [
    'NOT-09',
    athena(0.007, 0.75, { ...DAILY, fixings: 'monthly', firstCall: 3 }),
    '2026-04-10',
    '2028-04-10',
    -7 * MILLION,
  ],
  ['NOT-10', phoenix(0.017, 0.7, 0.6, { fundingSpread: 0.004 }), '2026-06-30', '2028-06-30', -10 * MILLION],
  ['NOT-11', asQuanto(phoenix(0.02, 0.75, 0.65, { firstCall: 2 })), '2026-06-30', '2028-06-30', -16 * MILLION],
  ['NOT-12', phoenix(0.02, 0.8, 0.7), '2026-06-30', '2028-06-30', -8 * MILLION],
  ['NOT-13', basket(athena(0.15, 0.6)), '2025-09-19', '2027-09-17', -11 * MILLION],
  ['NOT-14', reverseConvertible(0.013, 0.7), '2026-03-20', '2027-09-20', -4 * MILLION],
  ['NOT-15', bank(phoenix(0.025, 0.7, 0.6, { firstCall: 2 })), '2026-03-20', '2027-06-21', -5 * MILLION],
  ['NOT-16', bank(reverseConvertible(0.022, 0.65)), '2026-06-30', '2027-06-30', -3 * MILLION],
  [
    'NOT-17',
    bank(athena(0.05, 0.65, { fixings: 'semi-annual', firstCall: 2 })),
    '2025-11-21',
    '2027-05-21',
    -6 * MILLION,
  ],
  ['NOT-18', basket(phoenix(0.033, 0.7, 0.6)), '2026-06-30', '2028-06-30', -22 * MILLION],
  ['NOT-19', basket(athena(0.16, 0.6)), '2026-01-16', '2028-01-14', -13 * MILLION],
  ['NOT-20', basket(phoenix(0.028, 0.75, 0.55, { firstCall: 4 })), '2025-10-17', '2028-04-17', -17 * MILLION],
  ['NOT-21', basket(reverseConvertible(0.026, 0.6)), '2026-04-17', '2027-04-16', -5 * MILLION],
  [
    'NOT-22',
    basket(phoenix(0.04, 0.7, 0.55, { ...DAILY, autocallStep: 0.01 })),
    '2026-06-30',
    '2028-06-30',
    -9 * MILLION,
  ],
  ['NOT-23', basket(phoenix(0.025, 0.8, 0.6, { firstCall: 4 })), '2024-12-20', '2027-12-20', -12 * MILLION],
];

const CORRIDOR = { barrierType: 'double-knock-out', upperBarrier: relativeLevel(1.2) };

const HEDGES: SampleTrade[] = [
  ['HDG-01', swap('variance', 0.21, { cap: 2.5 }), '2026-01-16', '2027-01-15', -100_000],
  ['HDG-02', swap('volatility', 0.19), '2026-06-30', '2027-06-30', -150_000],
  ['HDG-03', touch('down-and-in', 0.75, { rebateTiming: 'hit' }), '2026-03-20', '2027-09-17', -800],
  ['HDG-04', touch('double-knock-out', 0.8, CORRIDOR), '2026-06-30', '2027-06-30', 500],
  ['HDG-05', barrier('out', 'call', 0.8, CORRIDOR), '2026-06-30', '2027-06-30', 3000],
  ['HDG-06', basket(barrier('in', 'put', 0.6)), '2026-06-30', '2028-06-30', -15 * MILLION],
  ['HDG-07', basket(struckAt('european', 'call', 1), 'average'), '2026-03-20', '2028-03-17', 10 * MILLION],
];

export const NOTE_DESKS = { Autocallables: NOTES, 'Note hedges': HEDGES };
