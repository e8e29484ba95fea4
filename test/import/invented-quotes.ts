import { blackPrice } from '../../src/engine/market/black.ts';

// A small synthetic market whose every figure is known, to write in one vendor's style after another.

export const DATE = '2024-03-13';
export const SPOT = 5000;
export const RATE = 0.04;
export const YIELD = 0.015;
/** Third Fridays, with their days from the date. */
export const EXPIRIES = { '2024-06-21': 100, '2024-12-20': 282, '2025-12-19': 646 };
export const STRIKES = [4000, 4500, 4750, 5000, 5250, 5500, 6000];

export const forwardOf = (years) => SPOT * Math.exp((RATE - YIELD) * years);
export const volOf = (strike, years) => Number((0.2 - 0.15 * Math.log(strike / SPOT) + 0.01 * years).toFixed(6));

export const OPTIONS = Object.entries(EXPIRIES).flatMap(([expiry, days]) =>
  STRIKES.map((strike) => {
    const years = days / 365;
    const [forward, vol] = [forwardOf(years), volOf(strike, years)];
    const priceOf = (optionType) =>
      Number(blackPrice({ optionType, forward, strike, years, discount: Math.exp(-RATE * years), vol }).toFixed(5));
    return { expiry, days, years, strike, forward, vol, call: priceOf('call'), put: priceOf('put') };
  }),
);

/** A row an option. */
export const SIDES = OPTIONS.flatMap((option) =>
  ['call', 'put'].map((type) => ({ ...option, type, price: option[type] })),
);

export const bid = (price) => (price - 0.25).toFixed(5);
export const ask = (price) => (price + 0.25).toFixed(5);

export const NATIVE_VOLS = [
  ['date', 'spot', 'expiry', 'strike', 'implied_vol', 'rate', 'dividend_yield'],
  ...OPTIONS.map(({ expiry, strike, vol }) => [DATE, SPOT, expiry, strike, vol, RATE, YIELD]),
];

export const NATIVE_PRICES = [
  ['date', 'spot', 'expiry', 'strike', 'option_type', 'bid', 'ask'],
  ...SIDES.map(({ expiry, strike, type, price }) => [DATE, SPOT, expiry, strike, type, bid(price), ask(price)]),
];
