import type { Model } from './model.ts';
import {
  JUMP_PARAMETERS,
  priceJumps,
  SQUARE_ROOT_PARAMETERS,
  squareRootVariance,
  withConstantVariance,
  withZero,
} from './parts.ts';

/**
 * dS/S = (r - q - lambda k) dt + sqrt(v) dW + (exp(Y) - 1) dN; dv = kappa (theta - v) dt + volOfVol sqrt(v) dZ.
 * Bates (1996).
 */
export const bates: Model = {
  id: 'bates',
  label: 'Bates',
  description: 'Square-root variance with jumps in the spot (SVJ-CIR)',
  parameters: [...SQUARE_ROOT_PARAMETERS, ...JUMP_PARAMETERS],
  contains: [withZero('heston', 'lambda'), withConstantVariance('merton')],
  dynamics: (parameters) => ({ volatility: squareRootVariance(parameters), jumps: [priceJumps(parameters)] }),
};
