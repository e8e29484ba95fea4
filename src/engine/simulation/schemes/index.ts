import type { Dynamics, Volatility } from '../../models/dynamics.ts';
import { HIGHEST_RUNG, longestStepOf } from '../ladder.ts';
import type { Scheme } from '../settings.ts';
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

/** The most that one step of `auto` may add to the variance's own variance, in units of its typical level squared. */
const MOST_ROUGHNESS = 0.5;
/** The most that one step may revert to the mean. */
const MOST_REVERSION = 0.2;
/** The typical variance is the mean expected over this many years. */
const TYPICAL_LIFE = 0.5;

/** The lowest rung of the ladder whose steps the scheme trusts for these dynamics. It never depends on the book. */
export function rungOf({ volatility, jumps }: Dynamics, scheme: Scheme): number {
  if (scheme !== 'auto' || volatility.kind === 'constant') return 0;
  const { kappa, theta, volOfVol } = volatility;
  const startShare = decayIntegral(kappa, TYPICAL_LIFE) / TYPICAL_LIFE;
  let roughness: number;
  if (volatility.kind === 'square-root') {
    const jumpInflow = jumps.reduce((total, jump) => total + jump.intensity * jump.varianceMean, 0);
    const fromJumps = (jumpInflow * decayIntegral(kappa, TYPICAL_LIFE)) / 2;
    roughness = volOfVol ** 2 / (theta + (volatility.v0 - theta) * startShare + fromJumps);
  } else {
    const level = theta + (volatility.vol0 - theta) * startShare;
    roughness = (2 * volOfVol) ** 2 / (level ** 2 + (volOfVol ** 2 * decayIntegral(2 * kappa, TYPICAL_LIFE)) / 2);
  }
  let rung = 0;
  const isTooLong = (years: number): boolean => roughness * years > MOST_ROUGHNESS || kappa * years > MOST_REVERSION;
  while (rung < HIGHEST_RUNG && isTooLong(longestStepOf(rung))) rung++;
  return rung;
}
