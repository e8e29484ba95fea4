import type { VanillaGroup } from '../local-vol/pricing.ts';
import type { Scheme, Stepper } from './stepper.ts';

/** `state` is the random factor alone, where a vega to the `starting` level moves the whole surface instead. */
export type VolatilityLevel = 'starting' | 'long-run' | 'state';

/** A level of volatility that a vega moves. */
export interface MovableLevel<Kind> {
  present: number;
  /** The model is not defined below it. */
  least: number;
  at(moved: number): Kind;
}

/** What limits the length of a step. The rates are a year's worth. */
export interface Pace {
  /** The variance's own variance, in units of its typical level squared. */
  roughness: number;
  reversion: number;
  /** In years, whatever those two allow. */
  longestStep?: number;
  /** Set where the first weeks need shorter steps still. */
  isGraded?: boolean;
}

/** All that the engine knows of a kind of volatility. Nothing else may look at `kind`. */
export interface VolatilityRule<Kind> {
  /** Its starting state and its step along a path. */
  stepper(volatility: Kind, scheme: Scheme): Stepper;
  /** `varianceInflow` is what jumps add to the variance in a year. */
  pace(volatility: Kind, varianceInflow: number): Pace;
  /** Given where the transform prices its vanillas: the record that fourier/assembly/transforms.ts reads. */
  transformFields?(volatility: Kind): number[];
  /** Given where it does not. Undiscounted, and from the spot and state that it was fitted at. */
  vanillaPrices?(volatility: Kind, groups: readonly VanillaGroup[]): number[][];
  /** Null where it has no such level. */
  level(volatility: Kind, level: VolatilityLevel): MovableLevel<Kind> | null;
  /** Today's variance, and the covariance of the volatility with the spot's return, both a year's worth. */
  diffusion(volatility: Kind): { variance: number; covariance: number };
  /** The same volatility from a spot that is moved in log terms. Null where paths scale with the spot. */
  fromSpot: ((volatility: Kind, spotShift: number) => Kind) | null;
  /** Given where the volatility never moves. */
  constantLevel?(volatility: Kind): number;
  /** Given where Feller's condition applies: it holds at 1 and above. */
  fellerRatio?(volatility: Kind): number;
  /** Given where the volatility can turn negative: the chance that it is after this many years. */
  negativeProbability?(volatility: Kind, years: number): number;
}
