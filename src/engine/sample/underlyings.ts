import { type IsoDate, nthWeekdayOfMonth } from '../market/dates.ts';
import type { Dividend } from '../market/dividends.ts';

export interface SampleUnderlying {
  name: string;
  dividendYield: number;
  /** In cash, past ones included. */
  dividends: Dividend[];
  /** Its strikes are round numbers of this unit. */
  strikeUnit: number;
}

/** One whose history follows that of the main index. */
export interface Companion extends SampleUnderlying {
  firstSpot: number;
  /** On the main index's vols, and on the steepness of its smile. */
  volFactor: number;
  skewFactor: number;
  /** Of its daily returns with the main index's. */
  correlation: number;
}

const THURSDAY = 4;

function halfYearlyDividends(firstYear: number, lastYear: number): Dividend[] {
  const cash = (exDate: IsoDate, amount: number): Dividend => ({ exDate, kind: 'cash', amount });
  return Array.from({ length: lastYear - firstYear + 1 }, (_, at) => firstYear + at).flatMap((year) => [
    cash(nthWeekdayOfMonth(year, 5, THURSDAY, 2), 1.8),
    cash(nthWeekdayOfMonth(year, 11, THURSDAY, 2), 1),
  ]);
}

export const MAIN_INDEX: SampleUnderlying = { name: 'SYNTH', dividendYield: 0.018, dividends: [], strikeUnit: 1 };

export const TECH_INDEX: Companion = {
  ...{ name: 'SYNTH-TECH', dividendYield: 0.007, dividends: [], strikeUnit: 0.25 },
  ...{ firstSpot: 2000, volFactor: 1.3, skewFactor: 0.85, correlation: 0.75 },
};

export const BANK_STOCK: Companion = {
  ...{ name: 'SYNTH-BANK', dividendYield: 0, dividends: halfYearlyDividends(2024, 2030), strikeUnit: 0.02 },
  ...{ firstSpot: 50, volFactor: 1.7, skewFactor: 0.7, correlation: 0.6 },
};

/** Of all three. */
export const SAMPLE_CURRENCY = 'EUR';

/**
 * The quanto's, with its flat zero rate and the flat vol of the pair. XTS is the ISO code for tests, so a real trade in
 * the same workspace never finds this curve.
 */
export const SECOND_CURRENCY = { currency: 'XTS', rate: 0.038, pair: 'EURXTS', fxVol: 0.08 };

/** As quoted: between the underlyings a little above the history's, as implied correlations tend to be. */
export const SAMPLE_CORRELATIONS: [first: string, second: string, correlation: number][] = [
  [MAIN_INDEX.name, TECH_INDEX.name, 0.78],
  [MAIN_INDEX.name, BANK_STOCK.name, 0.64],
  [TECH_INDEX.name, BANK_STOCK.name, 0.5],
  [MAIN_INDEX.name, SECOND_CURRENCY.pair, -0.2],
];
