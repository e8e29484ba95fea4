import type { Model } from './model.ts';
import { SQUARE_ROOT_PARAMETERS, squareRootVariance, withConstantVariance } from './parts.ts';

/** dS/S = (r - q) dt + sqrt(v) dW; dv = kappa (theta - v) dt + volOfVol sqrt(v) dZ. Heston (1993). */
export const heston: Model = {
  id: 'heston',
  label: 'Heston',
  description: 'Square-root variance (SV-CIR)',
  parameters: SQUARE_ROOT_PARAMETERS,
  contains: [withConstantVariance('black-scholes')],
  dynamics: (parameters) => ({ volatility: squareRootVariance(parameters), jumps: [] }),
};
