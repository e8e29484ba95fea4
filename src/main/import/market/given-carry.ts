import { flagOf } from '../table/question.ts';
import { HIGHEST_RATE, HIGHEST_YIELD, hundredthOf, LOWEST_RATE } from './columns/units.ts';
import type { MarketOptions } from './options.ts';
import { RemedyError } from './questions.ts';

const BELIEVED = {
  rate: { name: 'rate', low: LOWEST_RATE, high: HIGHEST_RATE },
  dividendYield: { name: 'dividend yield', low: -0.1, high: HIGHEST_YIELD },
};

/** Refuses what no market has had. What is merely unusual is taken, and gets a finding and an alert. */
export function checkGivenCarry(options: MarketOptions): void {
  for (const option of ['rate', 'dividendYield'] as const) {
    const { name, low, high } = BELIEVED[option];
    const value = options[option];
    if (value === undefined || (value >= low && value <= high)) continue;
    const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(12))}%`;
    throw new RemedyError(
      `A ${name} of ${percent(value)} a year is not believed: it must lie between ${percent(low)} and ${percent(high)}.`,
      `It is likely a percentage, where a decimal is expected: for ${value}%, give ${flagOf(option)} ${hundredthOf(value)}.`,
    );
  }
}
