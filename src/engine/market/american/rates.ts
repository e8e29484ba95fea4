// The rates that American prices imply. They are loose, so one line is drawn through all the expiries.
import { sum } from '../../math/statistics.ts';
import { isPlausible, LOOSEST_RATE, parityRateOf, rangeOf } from '../building/discounts.ts';
import type { ParityPair } from '../building/parity.ts';
import type { Note, PairedExpiry } from '../quotes/quoted-day.ts';

const MOST_PAIRS = 16;
/** Over less, one dividend that is not known tilts the parity line more than interest does. */
const SHORTEST_YEARS = 0.5;
/** What the premiums' own errors leave in a rate, however well the pairs line up. */
const LEAST_ERROR = 0.001;
/** A usual rise of the zero rate over a year of maturity. It keeps the line level where the rates say little. */
const USUAL_SLOPE = 0.005;

/** From the money down. Above it the put is worth about its exercise value, which holds no interest. */
export function pairsForRate({ pairs, years }: PairedExpiry, forward: number, longest: number): ParityPair[] {
  if (pairs.length === 0 || years < Math.min(SHORTEST_YEARS, longest / 2)) return [];
  const [{ straddle }] = pairs;
  const low = pairs.filter(({ strike }) => strike < forward + straddle / 4 && strike > forward - 2 * straddle);
  const stride = Math.ceil(low.length / MOST_PAIRS);
  return low.filter((_, at) => at % stride === 0);
}

/** From pairs with their premiums taken out. Null where they say too little. */
export function impliedDiscounts(expiries: readonly PairedExpiry[], note: Note): number[] | null {
  const points = expiries.flatMap(parityRateOf).filter(isPlausible);
  const weights = points.map(({ standardError }) => 1 / (standardError ** 2 + LEAST_ERROR ** 2));
  if (!(sum(weights) ** -0.5 <= LOOSEST_RATE)) return null;
  const total = (of: (point: (typeof points)[number]) => number): number =>
    sum(points.map((point, at) => weights[at] * of(point)));
  const [centre, level] = [total(({ years }) => years) / sum(weights), total(({ rate }) => rate) / sum(weights)];
  const slope =
    total(({ years, rate }) => (years - centre) * (rate - level)) /
    (total(({ years }) => (years - centre) ** 2) + USUAL_SLOPE ** -2);
  const years = expiries.map((expiry) => expiry.years);
  const rates = years.map((each) => level + slope * (Math.min(each, points[points.length - 1].years) - centre));
  note(
    'implied-rates',
    'warning',
    `No rates were given, and American prices imply them only loosely: ${rangeOf({ years, rates })} are used. ` +
      'Give a rate or a curve to replace them.',
  );
  return rates.map((rate, at) => Math.exp(-rate * years[at]));
}
