import type { Model } from './model.ts';
import {
  JUMP_PARAMETERS,
  ornsteinUhlenbeck,
  priceJumps,
  withConstantVolatility,
  withZero,
  ZERO_MEAN_PARAMETERS,
} from './parts.ts';

/** dS/S = (r - q - lambda k) dt + s dW + (exp(Y) - 1) dN; ds = -kappa s dt + volOfVol dZ. Ender, section 2.3. */
export const svj7: Model = {
  id: 'svj7',
  label: 'SVJ7',
  description: 'SV4 with jumps in the spot',
  parameters: [...ZERO_MEAN_PARAMETERS, ...JUMP_PARAMETERS],
  contains: [withZero('sv4', 'lambda'), withConstantVolatility('merton')],
  dynamics: (parameters) => ({ volatility: ornsteinUhlenbeck(parameters, 0), jumps: [priceJumps(parameters)] }),
};
