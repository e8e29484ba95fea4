// Ender, equation 12. By put-call parity a call and its put miss by the same amount, so the quote set matters only
// where an error is divided by a price.
import { mean } from '../../math/statistics.ts';
import { quotedPrices } from '../sample.ts';
import { type Functional, type WeightedQuote, weighEqually } from './functional.ts';

export const rootMeanSquare: Functional = {
  id: 'rmse',
  label: 'RMSE',
  description: 'Root mean square of price errors, each quote weighing the same',
  compares: 'price',
  power: 2,
  unit: 'price',
  weigh: (sample) => weighEqually(sample, () => 1),
};

export const volRootMeanSquare: Functional = {
  id: 'iv-rmse',
  label: 'IV RMSE',
  description: 'Root mean square of implied-volatility errors, each quote weighing the same',
  compares: 'vol',
  power: 2,
  unit: 'vol',
  weigh: (sample) => weighEqually(sample, () => 1),
};

export const averageAbsolute: Functional = {
  id: 'aae',
  label: 'AAE',
  description: 'Mean absolute price error',
  compares: 'price',
  power: 1,
  unit: 'price',
  weigh: (sample) => weighEqually(sample, () => 1),
};

export const averagePercentage: Functional = {
  id: 'ape',
  label: 'APE',
  description: 'Mean absolute price error over the mean market price',
  compares: 'price',
  power: 1,
  unit: 'fraction',
  weigh(sample): WeightedQuote[][] {
    const meanPrice = mean(sample.smiles.flat().flatMap((quote) => quotedPrices(quote, sample)));
    return weighEqually(sample, () => 1 / meanPrice);
  },
};

export const averageRelative: Functional = {
  id: 'arpe',
  label: 'ARPE',
  description: 'Mean of each absolute price error over its market price',
  compares: 'price',
  power: 1,
  unit: 'fraction',
  weigh: (sample) => weighEqually(sample, (quote) => mean(quotedPrices(quote, sample).map((price) => 1 / price))),
};
