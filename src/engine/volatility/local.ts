import { type LocalVolGrid, localVolAt } from '../local-vol/grid.ts';
import { priceOnLocalVol } from '../local-vol/pricing.ts';
import { shiftImpliedVols } from '../local-vol/shift.ts';
import { constant } from './constant.ts';
import type { MovableLevel, VolatilityRule } from './rule.ts';

/** dS / S = (r - q) dt + sigma(t, S) dW. Dupire (1994). */
export interface LocalVolatility {
  kind: 'local';
  localVol: LocalVolGrid;
  /** The log of the spot over the one that the grid was fitted at. Absent unless the spot is bumped. */
  spotShift?: number;
}

/** Only weekends are split: the step is of the second order. */
const LONGEST_STEP = 1.6 / 365;

export const local: VolatilityRule<LocalVolatility> = {
  stepper: ({ localVol, spotShift = 0 }, scheme) => ({
    ...constant.stepper({ kind: 'constant', sigma: 1 }, scheme),
    leverage: { localVol, spotShift, particles: null },
  }),
  pace: () => ({ roughness: 0, reversion: 0, longestStep: LONGEST_STEP, isGraded: true }),
  vanillaPrices: ({ localVol }, groups) => priceOnLocalVol(localVol, groups),
  level: (model, level) => (level === 'starting' ? surfaceLevel(model) : null),
  diffusion: ({ localVol }) => ({ variance: localVolAt(localVol, 0, 0) ** 2, covariance: 0 }),
  fromSpot: (model, spotShift) => ({ ...model, spotShift }),
};

/** The whole surface, as a level that stands at 0. */
export function surfaceLevel<Kind extends { localVol: LocalVolGrid }>(model: Kind): MovableLevel<Kind> {
  return {
    present: 0,
    least: -Infinity,
    at: (shift) => ({ ...model, localVol: shiftImpliedVols(model.localVol, shift) }),
  };
}
