import { sum } from '../../math/statistics.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import type { Pace } from '../../volatility/rule.ts';
import type { SimulationSettings } from '../settings.ts';
import { levelOf, longestDayAfter, MOST_HALVINGS, STRIDES } from './levels.ts';

/** The most that one step may revert to the mean. */
const MOST_REVERSION = 0.2;

/** Beside that of as many pseudo-random paths, as a rule. */
const SOBOL_ERROR = 0.75;

/**
 * The most that one step of `auto` may add to the variance's own variance, in units of its typical level squared. The
 * bias falls with the step as the standard error does with the root of the paths, so more paths get shorter steps.
 */
function mostRoughness({ paths, sampler, targetError }: SimulationSettings): number {
  const relativeError = Math.max((sampler === 'sobol' ? SOBOL_ERROR : 1) / Math.sqrt(paths), targetError ?? 0);
  return Math.min(1, 400 * relativeError);
}

/**
 * The same for a stride, whose dates are interpolated as if the variance stood still. Monthly cliquets feel that first.
 * Baskets have no cliquets, and more noise.
 */
const MOST_STRIDE_ROUGHNESS = { single: 0.06, basket: 0.25 };
/** Among `GRADINGS`, for a basket's local vol that strides. A leverage would miss its surface on these steps. */
const COARSE_GRADING = 1;
/** Beyond these paths strides shorten as the noise falls, and a local vol takes none. */
const STRIDING_PATHS = 80_000;
/** A cell whose days are halved more often than this is too wild for any stride. */
const MOST_STRIDING_HALVINGS = 2;

/**
 * The coarsest refinement level whose steps the scheme trusts for one model on each of some underlyings, which share
 * their steps. It never depends on the book.
 */
export function refinementLevelOf(dynamics: readonly Dynamics[], settings: SimulationSettings): number {
  if (settings.scheme !== 'auto') return 0;
  const paces = dynamics.map((each) => volatilityRuleOf(each.volatility).pace(each.volatility, varianceInflowOf(each)));
  const longestStep = Math.min(...paces.map((pace) => pace.longestStep ?? Infinity)) * (1 + 1e-9);
  const isShortEnough = (years: number): boolean =>
    years <= longestStep && allow(paces, years, mostRoughness(settings));
  let halvings = 0;
  while (halvings < MOST_HALVINGS && !isShortEnough(longestDayAfter(halvings))) halvings++;
  // A jump in variance waits for the end of a step, and would reach a stride days before the spot's own jump.
  const hasVarianceJumps = dynamics.some((each) => varianceInflowOf(each) > 0);
  const stride = hasVarianceJumps ? null : strideOf(paces, halvings, settings);
  const grading =
    stride !== null && paces.length > 1 && paces.every((pace) => pace.roughness === 0) ? COARSE_GRADING : 0;
  return levelOf({ halvings, grading: paces.some((pace) => pace.isGraded) ? grading : null, stride });
}

function strideOf(paces: readonly Pace[], halvings: number, settings: SimulationSettings): number | null {
  const { sampler, stepsPerYear, paths } = settings;
  // Only Sobol points keep the paths of a cell that strides close to those of one that does not.
  if (sampler !== 'sobol' || stepsPerYear !== null || halvings > MOST_STRIDING_HALVINGS) return null;
  if (paces.some((pace) => pace.isGraded) && paths > STRIDING_PATHS) return null;
  const kind = paces.length > 1 ? 'basket' : 'single';
  const roughness = MOST_STRIDE_ROUGHNESS[kind] * Math.min(1, Math.sqrt(STRIDING_PATHS / paths));
  // Filling in costs about a third of a step, so a stride must stand for several.
  const stride = STRIDES.slice(0, halvings + 1).findIndex((years) => allow(paces, years, roughness));
  return stride < 0 ? null : stride;
}

function allow(paces: readonly Pace[], years: number, roughness: number): boolean {
  return paces.every((pace) => pace.roughness * years <= roughness && pace.reversion * years <= MOST_REVERSION);
}

function varianceInflowOf({ jumps }: Dynamics): number {
  return sum(jumps.map((jump) => jump.intensity * jump.varianceMean));
}
