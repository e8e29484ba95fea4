import type { Registered } from '../registry.ts';
import type { Dynamics } from './dynamics.ts';

/** A model's parameters by name. */
export type ModelParameters = Record<string, number>;

export type Interval = readonly [lower: number, upper: number];

export interface Parameter {
  name: string;
  description: string;
  /** Set where the parameter is a level of volatility, so that it can be read off a volatility index or a surface. */
  level?: { of: 'start' | 'long-run' | 'always'; as: 'variance' | 'volatility' };
  /** The values for which the model is defined. */
  domain: Interval;
  /** Where calibration looks unless the user says otherwise. */
  bounds: Interval;
  /** Where equity fits usually lie: searches start here, and distances between fits are measured against it. */
  typical: Interval;
  /** Set for a scale parameter: searches then move in ln(value + offset). */
  logOffset?: number;
}

/** A smaller model that this one becomes with its extras off. */
export interface ContainedModel {
  model: string;
  /** The smaller model's parameters as this one's. Those left out have no effect, whatever their value. */
  lift(parameters: ModelParameters): ModelParameters;
}

export interface Model extends Registered {
  description: string;
  parameters: readonly Parameter[];
  contains: readonly ContainedModel[];
  /** A starting volatility that is taken from another model's fit instead of being searched for. */
  borrowedParameter?: string;
  dynamics(parameters: ModelParameters): Dynamics;
}

/** The value of a level parameter at which the variance is as given. */
export function valueOfLevel({ level }: Parameter, variance: number): number {
  return level?.as === 'variance' ? variance : Math.sqrt(variance);
}
