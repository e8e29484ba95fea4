import { localVolAt } from '../local-vol/grid.ts';
import { priceOnLocalVol } from '../local-vol/pricing.ts';
import { clamp } from '../math/interpolation.ts';
import { type LocalVolatility, surfaceLevel } from './local.ts';
import type { MovableLevel, Pace, VolatilityRule } from './rule.ts';
import { type SquareRootVariance, squareRoot } from './square-root.ts';
import { decayIntegral, TYPICAL_LIFE } from './stepper.ts';

/**
 * dS / S = (r - q) dt + L(t, S) sqrt(v) dW, where v is a square-root variance and the leverage L is such that vanillas
 * have the prices that `localVol` gives them. Guyon and Henry-Labordère (2012).
 */
export interface LocalStochasticVolatility extends Omit<LocalVolatility, 'kind'> {
  kind: 'local-stochastic';
  variance: SquareRootVariance;
  /** Where paths start, under the leverage that was fitted from `variance.v0`. Absent unless it is bumped. */
  bumpedV0?: number;
}

/** Half a day. The leverage matches a step's variance but not its kurtosis, which is an error of the first order. */
const LONGEST_STEP = 0.8 / 365;
/** An eighth of a day. */
const SHORTEST_STEP = 0.2 / 365;
/** That error grows as step x roughness x dispersion. At this much it is about a tenth of a vol point. */
const MOST_STEP_ERROR = 0.07;

/**
 * The variance's own variance over its mean, after a typical life. Where it is large most paths lie still while a few
 * carry all the variance, and the leverage is steep.
 */
function dispersionOf({ kappa, volOfVol }: SquareRootVariance): number {
  return volOfVol ** 2 * decayIntegral(2 * kappa, TYPICAL_LIFE);
}

export const localStochastic: VolatilityRule<LocalStochasticVolatility> = {
  stepper: ({ localVol, variance, spotShift = 0, bumpedV0 = variance.v0 }, scheme) => ({
    ...squareRoot.stepper({ ...variance, v0: bumpedV0 }, scheme),
    leverage: { localVol, spotShift, particles: { state: variance.v0, dispersion: dispersionOf(variance) } },
  }),
  pace({ variance }): Pace {
    const pace = squareRoot.pace(variance, 0);
    const affordable = MOST_STEP_ERROR / (pace.roughness * dispersionOf(variance));
    return { ...pace, longestStep: clamp(affordable, SHORTEST_STEP, LONGEST_STEP), isGraded: true };
  },
  vanillaPrices: ({ localVol }, groups) => priceOnLocalVol(localVol, groups),
  level(model, level): MovableLevel<LocalStochasticVolatility> | null {
    if (level === 'long-run') return null;
    if (level === 'starting') return surfaceLevel(model);
    return { present: Math.sqrt(model.variance.v0), least: 0, at: (moved) => ({ ...model, bumpedV0: moved * moved }) };
  },
  diffusion({ localVol, variance: { rho, volOfVol } }): { variance: number; covariance: number } {
    const vol = localVolAt(localVol, 0, 0);
    return { variance: vol * vol, covariance: (rho * volOfVol * vol) / 2 };
  },
  fromSpot: (model, spotShift) => ({ ...model, spotShift }),
};
