// Detlefsen and Härdle, "Calibration risk", section 3.1.
import { outOfTheMoneyPrice } from '../sample.ts';
import { type Functional, weighByExpiry } from './functional.ts';

export const absolutePrice: Functional = {
  id: 'ap',
  label: 'AP',
  description: 'Root mean square of price errors, each expiry weighing the same',
  compares: 'price',
  power: 2,
  unit: 'price',
  weigh: (sample) => weighByExpiry(sample, () => 1),
};

export const relativePrice: Functional = {
  id: 'rp',
  label: 'RP',
  description: 'Root mean square of relative price errors, each expiry weighing the same',
  compares: 'price',
  power: 2,
  unit: 'fraction',
  weigh: (sample) => weighByExpiry(sample, (quote) => outOfTheMoneyPrice(quote, sample.spot) ** -2),
};

export const absoluteVol: Functional = {
  id: 'ai',
  label: 'AI',
  description: 'Root mean square of implied-volatility errors, each expiry weighing the same',
  compares: 'vol',
  power: 2,
  unit: 'vol',
  weigh: (sample) => weighByExpiry(sample, () => 1),
};

export const relativeVol: Functional = {
  id: 'ri',
  label: 'RI',
  description: 'Root mean square of relative implied-volatility errors, each expiry weighing the same',
  compares: 'vol',
  power: 2,
  unit: 'fraction',
  weigh: (sample) => weighByExpiry(sample, (quote) => quote.impliedVol ** -2),
};
