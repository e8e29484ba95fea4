import type { Model } from './model.ts';
import { JUMP_PARAMETERS, priceJumps, SIGMA, withZero } from './parts.ts';

/** dS/S = (r - q - lambda k) dt + sigma dW + (exp(Y) - 1) dN, with Y ~ N(jumpMean, jumpVol^2). Merton (1976). */
export const merton: Model = {
  id: 'merton',
  label: 'Merton',
  description: 'Constant volatility with jumps in the spot (CVJ)',
  parameters: [SIGMA, ...JUMP_PARAMETERS],
  contains: [withZero('black-scholes', 'lambda')],
  dynamics: (parameters) => ({
    volatility: { kind: 'constant', sigma: parameters.sigma },
    jumps: [priceJumps(parameters)],
  }),
};
