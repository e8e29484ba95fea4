import type { Model } from './model.ts';
import {
  JUMP_PARAMETERS,
  JUMP_RATE,
  priceJumps,
  SQUARE_ROOT_PARAMETERS,
  squareRootVariance,
  VARIANCE_JUMP_MEAN,
  withZero,
} from './parts.ts';

/**
 * Bates, with dv = kappa (theta - v) dt + volOfVol sqrt(v) dZ + J dM: M ticks at rate varLambda, independently of
 * the spot's jumps, and J is exponential. Duffie, Pan and Singleton (2000).
 */
export const svjIndependentJumps: Model = {
  id: 'svj-ij',
  label: 'SVJ-IJ',
  description: 'Bates with independent jumps in the variance (SVJ-IJ-CIR)',
  parameters: [
    ...SQUARE_ROOT_PARAMETERS,
    ...JUMP_PARAMETERS,
    { ...JUMP_RATE, name: 'varLambda', description: 'Expected variance jumps a year' },
    VARIANCE_JUMP_MEAN,
  ],
  contains: [withZero('bates', 'varLambda')],
  dynamics: (parameters) => ({
    volatility: squareRootVariance(parameters),
    jumps: [
      priceJumps(parameters),
      {
        intensity: parameters.varLambda,
        logMean: 0,
        logVol: 0,
        varianceMean: parameters.varJumpMean,
        logPerVariance: 0,
      },
    ],
  }),
};
