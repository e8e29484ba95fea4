import type { Model } from './model.ts';
import {
  ANY_NUMBER,
  JUMP_PARAMETERS,
  priceJumps,
  SQUARE_ROOT_PARAMETERS,
  squareRootVariance,
  VARIANCE_JUMP_MEAN,
  withZero,
} from './parts.ts';

/**
 * Bates on one jump clock: the variance rises by an exponential J and the log spot moves by
 * N(jumpMean + jumpRho J, jumpVol^2). Duffie, Pan and Singleton (2000).
 */
export const svjCorrelatedJumps: Model = {
  id: 'svj-cj',
  label: 'SVJ-CJ',
  description: 'Bates with the variance and the spot jumping together (SVJ-CJ-CIR)',
  parameters: [
    ...SQUARE_ROOT_PARAMETERS,
    ...JUMP_PARAMETERS,
    VARIANCE_JUMP_MEAN,
    {
      name: 'jumpRho',
      description: 'Log jump in the spot per unit of jump in the variance',
      domain: ANY_NUMBER,
      bounds: [-3, 0.5],
      typical: [-2.5, 0.5],
    },
  ],
  contains: [withZero('bates', 'varJumpMean')],
  dynamics: (parameters) => ({
    volatility: squareRootVariance(parameters),
    jumps: [{ ...priceJumps(parameters), varianceMean: parameters.varJumpMean, logPerVariance: parameters.jumpRho }],
  }),
};
