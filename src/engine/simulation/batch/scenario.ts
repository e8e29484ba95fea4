import type { Dynamics } from '../../models/dynamics.ts';
import type { FxVolCurve, Linkage } from '../request.ts';

/** One underlying in one scenario. */
export interface Leg {
  dynamics: Dynamics;
  /** From `fitLeverage`, on the steps of the scenario's level, where the volatility needs one. */
  leverage?: Float32Array | null;
  /** Given where it is paid in another currency, whose rate for its own has these vols and this correlation with it. */
  quanto?: { fxVols: FxVolCurve; correlation: number };
}

/** One set of paths: of its own underlying, which is the first, and of any others. */
export interface Scenario extends Leg {
  /** Of refinement. Bumped dynamics keep the level of the original, and with it the same random numbers. */
  level: number;
  /** The jump process that strikes every path at time 0, for the covariance of a price with the spot. */
  openingJump?: number;
  joint?: Pick<Linkage, 'drivers' | 'commonJumps'> & { others: Leg[] };
}

export function legsOf({ dynamics, leverage, quanto, joint }: Scenario): Leg[] {
  return [{ dynamics, leverage, quanto }, ...(joint?.others ?? [])];
}

export function withLegs(scenario: Scenario, [first, ...others]: readonly Leg[]): Scenario {
  return { ...scenario, ...first, joint: scenario.joint && { ...scenario.joint, others } };
}
