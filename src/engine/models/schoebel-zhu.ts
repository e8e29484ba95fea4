import type { Model } from './model.ts';
import { ORNSTEIN_UHLENBECK_PARAMETERS, ornsteinUhlenbeck, withConstantVolatility, withZero } from './parts.ts';

/** dS/S = (r - q) dt + s dW; ds = kappa (theta - s) dt + volOfVol dZ. Schöbel and Zhu (1999). */
export const schoebelZhu: Model = {
  id: 'schoebel-zhu',
  label: 'Schöbel-Zhu',
  description: 'Ornstein-Uhlenbeck volatility (SV-OU)',
  parameters: ORNSTEIN_UHLENBECK_PARAMETERS,
  contains: [withZero('sv4', 'theta'), withConstantVolatility('black-scholes')],
  dynamics: (parameters) => ({ volatility: ornsteinUhlenbeck(parameters, parameters.theta), jumps: [] }),
};
