import type { WeightedQuote } from './functionals/functional.ts';

/** A sample of this size is searched whole. */
const SMALL_SAMPLE = { quotes: 120, expiries: 8 };
const STRIKES_KEPT = 12;
/** Expiries within this ratio of each other are stood for by one. */
const MATURITY_RATIO = 1.6;

/** A stand-in of bounded size for the global stage, so that only the finish takes time in the number of quotes. */
export function thin(smiles: WeightedQuote[][]): WeightedQuote[][] {
  if (smiles.flat().length <= SMALL_SAMPLE.quotes && smiles.length <= SMALL_SAMPLE.expiries) return smiles;
  return groupByMaturity(smiles).map((group) => {
    const smile = group[group.length >> 1];
    const kept = Math.min(STRIKES_KEPT, smile.length);
    const factor = (group.length * smile.length) / kept;
    return Array.from({ length: kept }, (_, bin) => {
      const { quote, weight } = smile[Math.floor(((bin + 0.5) * smile.length) / kept)];
      return { quote, weight: weight * factor };
    });
  });
}

function groupByMaturity(smiles: WeightedQuote[][]): WeightedQuote[][][] {
  const yearsOf = ([{ quote }]: WeightedQuote[]): number => quote.slice.years;
  const groups: WeightedQuote[][][] = [];
  for (const smile of smiles) {
    const group = groups.at(-1);
    if (group && yearsOf(smile) < MATURITY_RATIO * yearsOf(group[0])) group.push(smile);
    else groups.push([smile]);
  }
  return groups;
}
