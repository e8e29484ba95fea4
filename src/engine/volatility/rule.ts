import type { Scheme, Stepper } from './stepper.ts';

export type VolatilityLevel = 'starting' | 'long-run';

/** A level of volatility that a vega moves. */
export interface MovableLevel<Kind> {
  present: number;
  /** The model is not defined below it. */
  least: number;
  at(moved: number): Kind;
}

/** What limits the length of a step. Both are a year's worth. */
export interface Pace {
  /** The variance's own variance, in units of its typical level squared. */
  roughness: number;
  reversion: number;
}

/** All that the engine knows of a kind of volatility. Nothing else may look at `kind`. */
export interface VolatilityRule<Kind> {
  /** Its starting state and its step along a path. */
  stepper(volatility: Kind, scheme: Scheme): Stepper;
  /** `varianceInflow` is what jumps add to the variance in a year. */
  pace(volatility: Kind, varianceInflow: number): Pace;
  /** Its vanillas are priced by the transform, which reads this as the record in fourier/assembly/transforms.ts. */
  transformFields(volatility: Kind): number[];
  /** Null where it has no such level. */
  level(volatility: Kind, level: VolatilityLevel): MovableLevel<Kind> | null;
  /** Today's variance, and the covariance of the volatility with the spot's return, both a year's worth. */
  diffusion(volatility: Kind): { variance: number; covariance: number };
  /** Whether paths from another spot are the same paths scaled, so that a delta needs no new ones. */
  scalesWithSpot: boolean;
  /** Given where the volatility never moves. */
  constantLevel?(volatility: Kind): number;
  /** Given where Feller's condition applies: it holds at 1 and above. */
  fellerRatio?(volatility: Kind): number;
  /** Given where the volatility can turn negative: the chance that it is after this many years. */
  negativeProbability?(volatility: Kind, years: number): number;
}
