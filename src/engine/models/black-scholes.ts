import type { Model } from './model.ts';
import { SIGMA } from './parts.ts';

/** dS/S = (r - q) dt + sigma dW. Black and Scholes (1973). */
export const blackScholes: Model = {
  id: 'black-scholes',
  label: 'Black-Scholes',
  description: 'Constant volatility (CV)',
  parameters: [SIGMA],
  contains: [],
  dynamics: (parameters) => ({ volatility: { kind: 'constant', sigma: parameters.sigma }, jumps: [] }),
};
