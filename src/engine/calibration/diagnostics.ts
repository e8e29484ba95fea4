import { solvePositiveDefinite } from '../math/cholesky.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { volatilityRuleOf } from '../volatility/index.ts';
import type { FitFlag } from './fit.ts';
import type { Quadratic } from './objective.ts';
import type { Minimum } from './optimisers/optimiser.ts';
import type { Point, SearchSpace } from './search-space.ts';

/** In typical ranges. */
const ON_BOUND = 1e-4;
const FAR = 0.2;
/** A parameter is loose if it can move far, the others following, while the error rises by no more than this. */
const LOOSE_ERROR_RISE = 0.01;
const RIVAL_ERROR_RISE = 0.05;

export function boundFlags(space: SearchSpace, point: Point): FitFlag[] {
  const parameters = space.parametersAt(point);
  return space.free.flatMap(({ name }, axis): FitFlag[] => {
    const isLower = point[axis] <= ON_BOUND;
    if (!isLower && point[axis] < space.widths[axis] - ON_BOUND) return [];
    const bound = space.bounds[name][isLower ? 0 : 1];
    const isFellers = Math.abs(parameters[name] - bound) > 10 * ON_BOUND * Math.max(1, Math.abs(bound));
    const limit = isFellers
      ? "the limit that Feller's condition sets"
      : `its ${isLower ? 'lower' : 'upper'} bound, ${bound}`;
    return [{ kind: 'on-bound', parameters: [name], message: `${name} is on ${limit}.` }];
  });
}

export function fellerFlags({ volatility }: Dynamics): FitFlag[] {
  const ratio = volatilityRuleOf(volatility).fellerRatio?.(volatility) ?? Infinity;
  if (!(ratio < 1 - 1e-9)) return [];
  const message = `Feller's condition fails (2 kappa theta / volOfVol² is ${ratio.toPrecision(2)}): the variance can touch zero.`;
  return [{ kind: 'feller-violated', parameters: ['kappa', 'theta', 'volOfVol'], message }];
}

/** By the curvature at the minimum. Parameters on a bound stay there while the others move. */
export function looseParameters(
  space: SearchSpace,
  point: Point,
  { value, hessian }: Quadratic,
  power: number,
): string[] {
  const size = point.length;
  const axes = [...point.keys()].filter(
    (axis) => point[axis] > ON_BOUND && point[axis] < space.widths[axis] - ON_BOUND,
  );
  // On a perfect fit the value is nil, but a direction without curvature is still loose.
  const floor = 1e-13 * Math.max(...hessian);
  const rise = power * LOOSE_ERROR_RISE * value + floor;
  const matrix = axes.flatMap((i) => axes.map((j) => hessian[i * size + j] + (i === j ? floor : 0)));
  const isLoose = (at: number): boolean => {
    const column = solvePositiveDefinite(
      matrix,
      axes.map((_, other) => Number(other === at)),
    );
    return !column || Math.sqrt(2 * rise * column[at]) > FAR;
  };
  return axes.filter((_, at) => isLoose(at)).map((axis) => space.free[axis].name);
}

export function looseFlags(names: string[]): FitFlag[] {
  if (names.length === 0) return [];
  const message = `The quotes do not pin down ${names.join(', ')}: very different values fit within 1% of this error.`;
  return [{ kind: 'not-pinned-down', parameters: names, message }];
}

/** The best other minimum that fits almost as well and differs in a parameter that is not merely loose. */
export function findRival(
  space: SearchSpace,
  [best, ...others]: Minimum[],
  loose: string[],
  power: number,
): { minimum: Minimum; flag: FitFlag } | null {
  for (const minimum of others.filter(({ stopReason }) => stopReason === 'converged')) {
    const rise = (minimum.value / best.value) ** (1 / power) - 1;
    const parameters = space.free
      .filter(({ name }, axis) => !loose.includes(name) && Math.abs(minimum.point[axis] - best.point[axis]) > FAR)
      .map(({ name }) => name);
    if (rise <= RIVAL_ERROR_RISE && parameters.length > 0) {
      const message = `Another minimum, with different ${parameters.join(', ')}, has an error only ${(100 * rise).toFixed(1)}% higher.`;
      return { minimum, flag: { kind: 'rival-minimum', parameters, message } };
    }
  }
  return null;
}

export function convergenceFlags({ stopReason }: Minimum): FitFlag[] {
  if (stopReason !== 'iteration-limit') return [];
  const message = 'The search was still improving when it reached its limit of iterations.';
  return [{ kind: 'not-converged', parameters: [], message }];
}

export function wingFlags(unresolvedQuotes: number): FitFlag[] {
  if (unresolvedQuotes === 0) return [];
  const message = `The model gives ${unresolvedQuotes} of the quotes next to no value, so its errors in vol are larger than shown.`;
  return [{ kind: 'unresolved-wings', parameters: [], message }];
}
