// The early-exercise premium of one expiry's quotes.
import { intrinsicValue } from '../black.ts';
import type { SliceTerms } from '../building/smile.ts';
import { impliedVol } from '../implied-vol.ts';
import { hasPrice, midPriceOf, type RawQuote } from '../quotes/raw-quote.ts';
import type { OptionType } from '../surface.ts';
import type { TermStructure } from '../term-structure.ts';
import { latticePricer } from './lattice.ts';

export interface Converter {
  isOutOfTheMoney(option: { optionType?: OptionType; strike: number }): boolean;
  /** Of a quote out of the money. Null where it is near exercise. */
  quote(quote: RawQuote): RawQuote | null;
  /** A strike's call and put, for parity. None where either is near exercise. */
  pair(quotes: readonly RawQuote[]): RawQuote[];
}

const MOST_PASSES = 12;
/** The premium is a small part of the price, so a vol this near to the right one gives it well enough. */
const VOL_TOLERANCE = 0.01;
/** Of the price out of the money. A larger premium depends on the model too much (Burkovska and others 2018). */
const LARGEST_PREMIUM = 0.5;
/** Of the price. Between the spot and the forward, an option out of the money can be worth exercising today. */
const LARGEST_EXERCISE_VALUE = 0.8;

function isAmerican(quote: RawQuote): boolean {
  return hasPrice(quote) && quote.exerciseStyle !== 'european';
}

/** Turns American prices into the European prices of the same vol. */
export function converterOf(curves: TermStructure, terms: SliceTerms): Converter {
  const pricesOf = latticePricer(curves, terms.years);
  const isOutOfTheMoney: Converter['isOutOfTheMoney'] = ({ optionType, strike }) =>
    optionType === (strike >= terms.forward ? 'call' : 'put');

  /** The lattice's vol, and the share of the price that is not premium. Undefined where no vol gives the price. */
  const solve = (quote: RawQuote): { vol: number; share: number } | undefined => {
    const { optionType = 'call', strike } = quote;
    const blackVolOf = (price: number): number | null => impliedVol({ ...terms, optionType, strike, price });
    const wanted = blackVolOf(midPriceOf(quote));
    if (!wanted) return undefined;
    const isNearExercise = intrinsicValue(optionType, curves.spot, strike) > LARGEST_EXERCISE_VALUE * midPriceOf(quote);
    if (isNearExercise && isAmerican(quote)) return { vol: wanted, share: 0 };
    for (let pass = 0, vol = wanted; pass < MOST_PASSES; pass++) {
      const { american, european } = pricesOf(optionType, strike, vol);
      const reached = blackVolOf(isAmerican(quote) ? american : european);
      if (!reached) return undefined;
      const share = isAmerican(quote) ? european / american : 1;
      // Black's vol of a price moves almost in step with the lattice's.
      vol *= wanted / reached;
      if (Math.abs(wanted / reached - 1) < VOL_TOLERANCE) return { vol, share };
    }
    return { vol: wanted, share: 0 };
  };

  return {
    isOutOfTheMoney,
    quote(quote): RawQuote | null {
      // A price with no vol goes on as it is, for the smile to say what is wrong with it.
      const share = (isAmerican(quote) ? solve(quote)?.share : undefined) ?? 1;
      return share < 1 - LARGEST_PREMIUM ? null : mapPrices(quote, (price) => price * share);
    },
    pair(quotes): RawQuote[] {
      const [outside, inside] = [quotes.find(isOutOfTheMoney), quotes.find((quote) => !isOutOfTheMoney(quote))];
      const solved = outside && solve(outside);
      if (!outside || !inside?.optionType || !solved || solved.share < 1 - LARGEST_PREMIUM) return [];
      // The price in the money says little of the vol, so its premium is taken at the other side's.
      const { american, european } = pricesOf(inside.optionType, inside.strike, solved.vol);
      const premium = isAmerican(inside) ? american - european : 0;
      if (premium > LARGEST_PREMIUM * midPriceOf(outside)) return [];
      return [mapPrices(outside, (price) => price * solved.share), mapPrices(inside, (price) => price - premium)];
    },
  };
}

function mapPrices(quote: RawQuote, change: (price: number) => number): RawQuote {
  const { price, bid, ask } = quote;
  return { ...quote, price: price && change(price), bid: bid && change(bid), ask: ask && change(ask) };
}
