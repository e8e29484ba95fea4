import { sum } from '../math/statistics.ts';
import type { ConstantVolatility, Dynamics, JumpProcess, Volatility } from '../models/dynamics.ts';
import { HIGHEST_RUNG, longestStepOf } from '../simulation/plan/time-steps.ts';
import type { Scheme, SimulationSettings } from '../simulation/settings.ts';
import { constantStepper } from './constant.ts';
import { ornsteinUhlenbeckStepper } from './ornstein-uhlenbeck.ts';
import { squareRootStepper } from './square-root.ts';
import { decayIntegral, type Stepper } from './stepper.ts';

export function stepperOf(volatility: Volatility, scheme: Scheme): Stepper {
  switch (volatility.kind) {
    case 'constant':
      return constantStepper(volatility);
    case 'square-root':
      return squareRootStepper(volatility, scheme);
    case 'ornstein-uhlenbeck':
      return ornsteinUhlenbeckStepper(volatility, scheme);
  }
}

/**
 * The most that one step of `auto` may add to the variance's own variance, in units of its typical level squared. The
 * bias falls with the step as the standard error does with the root of the paths, so more paths get shorter steps.
 */
function mostRoughness({ paths, targetError }: SimulationSettings): number {
  const relativeError = Math.max(1 / Math.sqrt(paths), targetError ?? 0);
  return Math.min(1, 400 * relativeError);
}

/** The most that one step may revert to the mean. */
const MOST_REVERSION = 0.2;
/** The typical variance is about the mean expected over this many years. */
const TYPICAL_LIFE = 0.5;

/** The lowest rung of the ladder whose steps the scheme trusts for these dynamics. It never depends on the book. */
export function rungOf({ volatility, jumps }: Dynamics, settings: SimulationSettings): number {
  if (settings.scheme !== 'auto' || volatility.kind === 'constant') return 0;
  const roughness = roughnessOf(volatility, jumps);
  const isTooLong = (years: number): boolean =>
    roughness * years > mostRoughness(settings) || volatility.kappa * years > MOST_REVERSION;
  let rung = 0;
  while (rung < HIGHEST_RUNG && isTooLong(longestStepOf(rung))) rung++;
  return rung;
}

/** A year's worth. */
function roughnessOf(volatility: Exclude<Volatility, ConstantVolatility>, jumps: readonly JumpProcess[]): number {
  const { kappa, theta, volOfVol } = volatility;
  const reach = decayIntegral(kappa, TYPICAL_LIFE);
  const typical = (start: number): number => theta + ((start - theta) * reach) / TYPICAL_LIFE;
  if (volatility.kind === 'ornstein-uhlenbeck') {
    const noise = (volOfVol ** 2 * decayIntegral(2 * kappa, TYPICAL_LIFE)) / 2;
    return (2 * volOfVol) ** 2 / (typical(volatility.vol0) ** 2 + noise);
  }
  const jumpInflow = sum(jumps.map((jump) => jump.intensity * jump.varianceMean));
  return volOfVol ** 2 / (typical(volatility.v0) + (jumpInflow * reach) / 2);
}
