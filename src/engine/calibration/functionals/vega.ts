import { blackVega } from '../../market/black.ts';
import { sum } from '../../math/statistics.ts';
import { type Functional, type WeightedQuote, weighByExpiry } from './functional.ts';

/**
 * Detlefsen, section 4.3. The weights are scaled to add to one, which leaves the minimum where it is and makes the
 * error a volatility.
 */
export const vegaWeighted: Functional = {
  id: 'vega',
  label: 'Vega',
  description: 'Root mean square of implied-volatility errors, weighted by expiry and by Black-Scholes vega',
  compares: 'vol',
  power: 2,
  unit: 'vol',
  weigh(sample): WeightedQuote[][] {
    const smiles = weighByExpiry(sample, ({ slice, strike, impliedVol }) =>
      blackVega({ ...slice, strike, vol: impliedVol }),
    );
    const total = sum(smiles.flat().map(({ weight }) => weight));
    return smiles.map((smile) => smile.map(({ quote, weight }) => ({ quote, weight: weight / total })));
  },
};
