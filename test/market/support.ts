import { blackPrice } from '../../src/engine/market/black.ts';
import { addDays } from '../../src/engine/market/dates.ts';

const DATE = '2025-01-15';

/** `quotes` are [strike, vol] or [strike, vol, half the spread in vol]. */
export function slice(years, quotes, { forward = 100, discount = 1 } = {}) {
  return {
    ...{ expiry: addDays(DATE, Math.round(years * 365)), years, forward, discount },
    quotes: quotes.map(([strike, impliedVol, half]) => ({
      ...{ strike, impliedVol },
      ...(half && { bidVol: impliedVol - half, askVol: impliedVol + half }),
    })),
  };
}

export const surfaceOf = (...slices) => ({ date: DATE, spot: 100, slices });
export const flat = (strikes, vol, half?) => strikes.map((strike) => [strike, vol, half]);

export const priceOf = ({ forward, years, discount }, { strike, impliedVol }, optionType = 'call') =>
  blackPrice({ optionType, forward, strike, years, discount, vol: impliedVol });

/** The largest gain, as a share of the forward, from spreads of neighbouring quotes: the textbook check, with no hull. */
export function largestTextbookGain({ slices }) {
  const curves = slices.map((one) => [
    [0, 1],
    ...one.quotes.map((quote) => [quote.strike / one.forward, priceOf(one, quote) / one.forward / one.discount]),
  ]);
  const between = ([x0, y0], [x1, y1], x) => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  let gain = 0;
  curves.forEach((calls, expiry) => {
    calls.forEach(([x, call], at) => {
      if (at === 0) return;
      const [before, after] = [calls[at - 1], calls[at + 1]];
      gain = Math.max(gain, call - before[1], before[1] - call - (x - before[0]));
      if (after) gain = Math.max(gain, call - between(before, after, x));
      for (const later of curves.slice(expiry + 1)) {
        const above = later.findIndex(([strike]) => strike >= x);
        gain = Math.max(gain, call - (above < 0 ? later.at(-1)[1] : between(later[above - 1], later[above], x)));
      }
    });
  });
  return gain;
}
