import type { Model } from './model.ts';
import {
  JUMP_PARAMETERS,
  ORNSTEIN_UHLENBECK_PARAMETERS,
  ornsteinUhlenbeck,
  priceJumps,
  withConstantVolatility,
  withZero,
} from './parts.ts';

/**
 * dS/S = (r - q - lambda k) dt + s dW + (exp(Y) - 1) dN; ds = kappa (theta - s) dt + volOfVol dZ. Ender, section 2.3.
 */
export const schoebelZhuJumps: Model = {
  id: 'schoebel-zhu-jumps',
  label: 'Schöbel-Zhu with jumps',
  description: 'Ornstein-Uhlenbeck volatility with jumps in the spot (SVJ-OU)',
  parameters: [...ORNSTEIN_UHLENBECK_PARAMETERS, ...JUMP_PARAMETERS],
  contains: [withZero('schoebel-zhu', 'lambda'), withZero('svj7', 'theta'), withConstantVolatility('merton')],
  dynamics: (parameters) => ({
    volatility: ornsteinUhlenbeck(parameters, parameters.theta),
    jumps: [priceJumps(parameters)],
  }),
};
