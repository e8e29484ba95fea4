import { createRegistry } from '../registry.ts';
import { asian } from './catalogue/asian.ts';
import { autocall } from './catalogue/autocall/index.ts';
import { barrier } from './catalogue/barrier.ts';
import { cliquet } from './catalogue/cliquet.ts';
import { digital } from './catalogue/digital.ts';
import { european } from './catalogue/european.ts';
import { forwardStart } from './catalogue/forward-start.ts';
import { lookback } from './catalogue/lookback.ts';
import { varianceSwap, volatilitySwap } from './catalogue/swaps/index.ts';
import { touch } from './catalogue/touch.ts';
import type { Product } from './product.ts';

const CATALOGUE = [
  european,
  digital,
  barrier,
  touch,
  asian,
  lookback,
  forwardStart,
  cliquet,
  autocall,
  varianceSwap,
  volatilitySwap,
];

type ContractOf<Entry> = Entry extends Product<infer Kind> ? Kind : never;

/** Every kind of contract that a product defines. */
export type Contract = ContractOf<(typeof CATALOGUE)[number]>;

export const products = createRegistry<Product<Contract>>('product', CATALOGUE);
