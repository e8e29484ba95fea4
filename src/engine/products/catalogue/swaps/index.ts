import { defineProduct, type Product } from '../../product.ts';
import { POINTS, type SwapContract, swapRule } from './payoff.ts';
import { resolveSwap } from './resolve.ts';
import { fields, problemWithSwap, swapText } from './terms.ts';

function swapOn(on: SwapContract['on'], words: Pick<Product, 'label' | 'spellings' | 'help'>): Product<SwapContract> {
  return defineProduct({
    id: `${on}-swap`,
    ...words,
    unit: 'vega',
    family: 'swap',
    fields,
    problemWith: problemWithSwap,
    describe: (terms) => `${words.label} ${swapText(terms)}`,
    resolve: (terms, timeline) => resolveSwap(on, terms, timeline),
    contract: swapRule,
    priceScale: () => POINTS,
  });
}

export const varianceSwap = swapOn('variance', {
  label: 'Variance swap',
  spellings: ['var swap', 'variance', 'capped variance swap', 'capped var swap', 'forward variance swap'],
  help: 'Pays the realised variance less the strike’s, over twice the strike, in vol points.',
});

export const volatilitySwap = swapOn('volatility', {
  label: 'Volatility swap',
  spellings: ['vol swap', 'capped volatility swap', 'capped vol swap'],
  help: 'Pays the realised vol less the strike, in vol points.',
});
