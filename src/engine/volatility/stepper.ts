import type { LocalVolGrid } from '../local-vol/grid.ts';

export const SCHEMES = ['auto', 'qe', 'euler', 'milstein', 'ijk'] as const;
export type Scheme = (typeof SCHEMES)[number];

/** In the order of simulation/assembly/schemes/index.ts. */
export const KERNELS = [
  'constant',
  'quadratic-exponential',
  'corrected-quadratic-exponential',
  'euler',
  'milstein',
  'ijk',
  'ornstein-uhlenbeck',
  'quadratic',
] as const;

/** How one kind of volatility is stepped under one scheme. */
export interface Stepper {
  kernel: (typeof KERNELS)[number];
  initialState: number;
  /** The spot's normal is this much of a step's first normal, and the rest of its second. */
  rho: number;
  /** The slope of the variance against the log spot, for the bridge. */
  varianceSlope: number;
  /**
   * The log spot's drift, to which the growth of the forward and the jumps' compensator are added, and then the
   * table that the kernel reads.
   */
  coefficients(years: number): number[];
  /** Given where the step's shock is multiplied by a function of the time and the spot. */
  leverage?: {
    /** The function is such that vanillas get this local vol's prices. */
    localVol: LocalVolGrid;
    /** It is estimated from these. Null where the volatility is 1. */
    particles: Particles | null;
    /** Paths start this far, in log terms, from the spot that it is fitted at. */
    spotShift: number;
  };
}

export interface Particles {
  /** They start in it. */
  state: number;
  /** The variance of their variances over the mean. The noise of a leverage, in vol, grows with its root. */
  dispersion: number;
}

/** The integral of exp(-rate t) over the step. */
export function decayIntegral(rate: number, years: number): number {
  return rate === 0 ? years : -Math.expm1(-rate * years) / rate;
}

/** The weight of each end in the expected integral of a mean-reverting bridge: half the step where nothing reverts. */
export function endWeight(kappa: number, years: number): number {
  return kappa === 0 ? years / 2 : Math.tanh((kappa * years) / 2) / kappa;
}

/** ln E[exp(curvature (Z^2 - 1))]. */
export function logGrowthOfChaos(curvature: number): number {
  return -Math.log1p(-2 * curvature) / 2 - curvature;
}

/** A typical variance is about the mean expected over this many years. */
export const TYPICAL_LIFE = 0.5;

/** The mean over that life of something that reverts from `start` to `theta`. */
export function typicalLevel(start: number, { kappa, theta }: { kappa: number; theta: number }): number {
  return theta + ((start - theta) * decayIntegral(kappa, TYPICAL_LIFE)) / TYPICAL_LIFE;
}
