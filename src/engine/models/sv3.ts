import type { Model } from './model.ts';
import { ornsteinUhlenbeck, ZERO_MEAN_PARAMETERS } from './parts.ts';

/** SV4, with s(0) taken from another model's fit to the same quotes. Ender, section 3.3. */
export const sv3: Model = {
  id: 'sv3',
  label: 'SV3',
  description: 'SV4 with its starting volatility taken from Heston or Black-Scholes',
  parameters: ZERO_MEAN_PARAMETERS,
  contains: [],
  borrowedParameter: 'vol0',
  dynamics: (parameters) => ({ volatility: ornsteinUhlenbeck(parameters, 0), jumps: [] }),
};
