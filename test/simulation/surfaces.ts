// Local vols and the models built on them, for tests.
import { europeanPrices } from '../../src/engine/fourier/vanillas.ts';
import { fitMarketSurface } from '../../src/engine/local-vol/market-surface.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { impliedVol } from '../../src/engine/market/implied-vol.ts';

export const flatLocalVol = (vol) => ({ periods: [{ until: 1, logStrikes: [0], vols: [vol] }] });

export const local = (localVol) => ({ volatility: { kind: 'local', localVol }, jumps: [] });

export const leveraged = (localVol, heston, mixing = 1) => ({
  volatility: {
    kind: 'local-stochastic',
    localVol,
    variance: { kind: 'square-root', ...heston, volOfVol: mixing * heston.volOfVol },
  },
  jumps: [],
});

/** A model's own vanillas out to a year, as a day's quotes. Strikes are multiples of the forward. */
export function quotesOf(dynamics) {
  const date = '2025-01-02';
  const slices = [7, 14, 30, 61, 91, 137, 182, 273, 365].map((days) => {
    const expiry = { forward: 1, discount: 1, years: days / 365 };
    const volAt = (strike) => {
      const option = { optionType: strike < 1 ? 'put' : 'call', strike };
      return impliedVol({ ...expiry, ...option, price: europeanPrices(dynamics, expiry, [option])[0] });
    };
    const deviation = volAt(1) * Math.sqrt(expiry.years);
    const strikes = Array.from({ length: 31 }, (_, at) => Math.exp((at / 4 - 5) * deviation));
    const quotes = strikes.map((strike) => ({ strike, impliedVol: volAt(strike) }));
    return { ...expiry, expiry: addDays(date, days), quotes: quotes.filter((quote) => quote.impliedVol !== null) };
  });
  return { date, spot: 1, slices };
}

export const localVolOf = (dynamics) => fitMarketSurface(quotesOf(dynamics)).localVol;
