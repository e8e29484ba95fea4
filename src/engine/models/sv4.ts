import type { Model } from './model.ts';
import { ornsteinUhlenbeck, withConstantVolatility, withZero, ZERO_MEAN_PARAMETERS } from './parts.ts';

/** dS/S = (r - q) dt + s dW; ds = -kappa s dt + volOfVol dZ. Ender, section 2.3. */
export const sv4: Model = {
  id: 'sv4',
  label: 'SV4',
  description: 'Ornstein-Uhlenbeck volatility that reverts to zero',
  parameters: ZERO_MEAN_PARAMETERS,
  contains: [withZero('sv3'), withConstantVolatility('black-scholes')],
  dynamics: (parameters) => ({ volatility: ornsteinUhlenbeck(parameters, 0), jumps: [] }),
};
