import type { Registered } from '../../registry.ts';
import type { MarketQuote, QuoteSample } from '../sample.ts';

export interface WeightedQuote {
  quote: MarketQuote;
  weight: number;
}

/** The error is (sum of weight x |model - market|^power)^(1 / power). A relative error divides in its weights. */
export interface Functional extends Registered {
  description: string;
  compares: 'price' | 'vol';
  power: 1 | 2;
  /** Of the error: money per option, a volatility, or a fraction. */
  unit: 'price' | 'vol' | 'fraction';
  /** By expiry, then strike. */
  weigh(sample: QuoteSample): WeightedQuote[][];
}

/** Every expiry weighs the same, and so does every strike within it; then each weight is multiplied by its factor. */
export function weighByExpiry({ smiles }: QuoteSample, factor: (quote: MarketQuote) => number): WeightedQuote[][] {
  return smiles.map((smile) =>
    smile.map((quote) => ({ quote, weight: factor(quote) / (smiles.length * smile.length) })),
  );
}

/** Every quote weighs the same; then each weight is multiplied by its factor. */
export function weighEqually({ smiles }: QuoteSample, factor: (quote: MarketQuote) => number): WeightedQuote[][] {
  const count = smiles.flat().length;
  return smiles.map((smile) => smile.map((quote) => ({ quote, weight: factor(quote) / count })));
}
