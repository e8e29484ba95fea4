/** In the order of assembly/schemes/index.ts. */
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
  /** The slope of the variance against the log spot, for the bridge. */
  leverage: number;
  /**
   * The log spot's drift, to which the growth of the forward and the jumps' compensator are added, and then the
   * table that the kernel reads.
   */
  coefficients(years: number): number[];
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
