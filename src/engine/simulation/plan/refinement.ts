import { sum } from '../../math/statistics.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import type { SimulationSettings } from '../settings.ts';
import { FINEST_LEVEL, GRADED, longestStepOf } from './time-steps.ts';

/** The most that one step may revert to the mean. */
const MOST_REVERSION = 0.2;

/**
 * The most that one step of `auto` may add to the variance's own variance, in units of its typical level squared. The
 * bias falls with the step as the standard error does with the root of the paths, so more paths get shorter steps.
 */
function mostRoughness({ paths, targetError }: SimulationSettings): number {
  const relativeError = Math.max(1 / Math.sqrt(paths), targetError ?? 0);
  return Math.min(1, 400 * relativeError);
}

/** The coarsest refinement level whose steps the scheme trusts for these dynamics. It never depends on the book. */
export function refinementLevelOf({ volatility, jumps }: Dynamics, settings: SimulationSettings): number {
  if (settings.scheme !== 'auto') return 0;
  const varianceInflow = sum(jumps.map((jump) => jump.intensity * jump.varianceMean));
  const {
    roughness,
    reversion,
    longestStep = Infinity,
    isGraded,
  } = volatilityRuleOf(volatility).pace(volatility, varianceInflow);
  const isTooLong = (years: number): boolean =>
    years > longestStep * (1 + 1e-9) ||
    roughness * years > mostRoughness(settings) ||
    reversion * years > MOST_REVERSION;
  let level = 0;
  while (level < FINEST_LEVEL && isTooLong(longestStepOf(level))) level++;
  return isGraded ? level + GRADED : level;
}
