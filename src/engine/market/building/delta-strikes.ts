import { normalCdf } from '../../math/normal.ts';
import { type Drop, isByDelta, midVolOf, type RawQuote } from '../quotes/raw-quote.ts';
import type { SliceTerms } from './smile.ts';

/** One expiry's quotes, those by delta given the strike at which their own vol has that Black-Scholes delta. */
export function withStrikesOfDeltas(
  quotes: readonly RawQuote[],
  carry: SliceTerms,
  spot: number,
  drop: Drop,
): RawQuote[] {
  const deltas = quotes.filter(isByDelta).map(({ strike }) => strike);
  const hasBothWings = deltas.some((delta) => delta > 0) && deltas.some((delta) => delta < 0);
  return quotes.flatMap((quote): RawQuote | [] => {
    if (!isByDelta(quote)) return quote;
    if (hasBothWings && Math.abs(quote.strike) > 0.5) {
      drop(quote, 'in-the-money', `in the money: the ${quote.strike > 0 ? 'puts' : 'calls'} are used`);
      return [];
    }
    const strike = strikeOfDelta(quote, carry, spot);
    if (strike !== null) return { ...quote, strike, strikeBasis: 'absolute', optionType: undefined };
    drop(quote, 'implausible', `no strike has a delta of ${quote.strike}`);
    return [];
  });
}

/** A call's forward delta is N(d1) and a put's -N(-d1). A spot delta is that times exp(-qT), which is F D / S. */
function strikeOfDelta(quote: RawQuote, { forward, discount, years }: SliceTerms, spot: number): number | null {
  const delta = quote.strike;
  if (delta === 0) return forward;
  const probability = Math.abs(delta) / (quote.strikeBasis === 'spot-delta' ? (forward * discount) / spot : 1);
  if (!(probability < 1)) return null;
  const d1 = Math.sign(delta) * normalQuantile(probability);
  const deviation = midVolOf(quote) * Math.sqrt(years);
  return forward * Math.exp(deviation * (deviation / 2 - d1));
}

function normalQuantile(probability: number): number {
  let [low, high] = [-10, 10];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) < probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
