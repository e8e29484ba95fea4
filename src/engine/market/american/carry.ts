// Parity gives forwards and rates only once the premiums are out, and the premiums depend on both: each is found in turn.
import { discountsOf, statesRates } from '../building/discounts.ts';
import { type Carry, forwardsOf } from '../building/forwards.ts';
import { type ParityPair, parityPairs } from '../building/parity.ts';
import { DAYS_PER_YEAR } from '../dates.ts';
import { curvesWithDividends } from '../pure-market.ts';
import type { Note, PairedExpiry, QuotedDay } from '../quotes/quoted-day.ts';
import type { TermStructure } from '../term-structure.ts';
import { type Converter, converterOf } from './premium.ts';
import { impliedDiscounts, pairsForRate } from './rates.ts';

const MOST_PASSES = 25;
/** Changes in the log of a forward or a discount: one that ends the search, and one that leaves it in doubt. */
const [SETTLED, UNSETTLED] = [5e-5, 1e-3];
const STARTING_RATE = 0.02;
const FORWARD_PAIRS = 9;
/** Call less put over their sum, at about one deviation. Further out, the other expiries' carry gives a better forward. */
const FURTHEST_PAIR = 0.9;
/** A forward this near is a better spot than the spot, which may be of another minute than the quotes. */
const SPOT_YEARS = 0.05;

const unsaid: Note = () => {};

/** With a converter for each expiry at that carry. */
export function americanCarry(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  note: Note,
): Carry & { converters: Converter[] } {
  const hasRates = Boolean(day.curve ?? day.fallbackCurve) || statesRates(expiries);
  const unpaired = expiries.map((expiry) => ({ ...expiry, pairs: [] }));
  const longest = expiries.findLast(({ pairs }) => pairs.length > 0)?.years ?? 0;
  const hasNearPairs = expiries.some(({ pairs }) => pairs.some(isNear));
  const next = (before: Carry, say: Note): Carry => {
    const converters = convertersAt(day, expiries, before);
    const converted = (choose: (expiry: PairedExpiry, forward: number) => ParityPair[]): PairedExpiry[] =>
      expiries.map((expiry, at) => withEuropeanPairs(expiry, choose(expiry, before.forwards[at]), converters[at]));
    const forRates = hasRates ? unpaired : converted((expiry, forward) => pairsForRate(expiry, forward, longest));
    const discounts = impliedDiscounts(forRates, say) ?? discountsOf(day, unpaired, say);
    const forForwards = converted(({ pairs }) => (hasNearPairs ? pairs.filter(isNear) : pairs).slice(0, FORWARD_PAIRS));
    return { discounts, ...forwardsOf(day, forForwards, discounts, say) };
  };

  const discounts = hasRates
    ? discountsOf(day, unpaired, unsaid)
    : expiries.map(({ years }) => Math.exp(-STARTING_RATE * years));
  let carry: Carry = { discounts, ...forwardsOf(day, expiries, discounts, unsaid) };
  let [change, earlier] = [Number.MAX_VALUE, Infinity];
  // A change that stops shrinking is a pair that goes in and out of a robust mean.
  for (let pass = 0; pass < MOST_PASSES && change > SETTLED && (change < earlier || change > UNSETTLED); pass++) {
    const before = carry;
    carry = next(before, unsaid);
    [change, earlier] = [largestChange(before, carry), change];
  }
  carry = next(carry, note);
  if (change > UNSETTLED) {
    const message = 'The forwards and rates of the American quotes do not settle. Give a rate curve and the dividends.';
    note('american-unsettled', 'warning', message);
  }
  return { ...carry, converters: convertersAt(day, expiries, carry) };
}

function isNear({ difference, straddle }: ParityPair): boolean {
  return Math.abs(difference) < FURTHEST_PAIR * straddle;
}

function largestChange(before: Carry, after: Carry): number {
  const [from, to] = [before, after].map(({ forwards, discounts }) => [...forwards, ...discounts]);
  return Math.max(...from.map((value, at) => Math.abs(Math.log(to[at] / value))));
}

function withEuropeanPairs(expiry: PairedExpiry, chosen: readonly ParityPair[], converter: Converter): PairedExpiry {
  const quotes = chosen.flatMap(({ strike }) => converter.pair(expiry.quotes.filter((each) => each.strike === strike)));
  return { ...expiry, pairs: parityPairs(quotes) };
}

function convertersAt(day: QuotedDay, expiries: readonly PairedExpiry[], carry: Carry): Converter[] {
  const curves = curvesAt(day, expiries, carry);
  return expiries.map(({ years }, at) => {
    // The last chance to exercise for a dividend is at the close before its ex-date.
    const payouts = curves.payouts
      ?.filter((payout) => payout.years <= years)
      .map((payout) => ({ ...payout, years: Math.max(payout.years - 1 / DAYS_PER_YEAR, 0) }));
    return converterOf({ ...curves, payouts }, { years, forward: carry.forwards[at], discount: carry.discounts[at] });
  });
}

/** What the known dividends leave of the forwards' fall is a yield from one expiry to the next. */
function curvesAt(
  { date, dividends = [] }: QuotedDay,
  expiries: readonly PairedExpiry[],
  { spot, forwards, discounts }: Carry,
): TermStructure {
  const slices = expiries.map(({ expiry, years }, at) => ({
    ...{ expiry, years, quotes: [] },
    ...{ forward: forwards[at], discount: discounts[at] },
  }));
  const [first] = slices;
  const isSpot = first.years < SPOT_YEARS && dividends.every(({ exDate }) => exDate > first.expiry);
  return curvesWithDividends({ date, spot: isSpot ? first.forward * first.discount : spot, slices }, dividends);
}
