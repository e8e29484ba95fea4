import { dot } from '../../math/statistics.ts';
import type { Objective } from '../objective.ts';
import { distanceBetween, type Point, type SearchSpace } from '../search-space.ts';
import { isHeldByBound, type Minimum, type Optimiser, stepFrom, type Trial } from './optimiser.ts';

const MAX_ITERATIONS = 500;
const TOLERANCE = 1e-8;
const LONGEST_STEP = 0.5;
const SHORTEST_STEP = 1e-10;
const SUFFICIENT_DECREASE = 1e-4;

/** The logarithm of the objective has the same minima, on one scale whatever the functional's unit. */
interface Iterate extends Trial {
  logGradient: number[];
}

export const bfgs: Optimiser = {
  id: 'bfgs',
  label: 'BFGS',
  description: 'Quasi-Newton descent from one start: finds the nearest minimum, which need not be the best',
  minimise: ({ exact, space, start }) => [descendByBfgs(exact, space, start)],
};

/** Projected onto the box: coordinates held by a bound stay out of the step and of the update. */
export function descendByBfgs(objective: Objective, space: SearchSpace, start: Point): Minimum {
  let here = positionAt(objective, start);
  if (!here) return { point: start, value: Number.POSITIVE_INFINITY, start, stopReason: 'iteration-limit' };
  let inverseHessian = identity(start.length);
  let isFresh = true;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const { point, value, logGradient }: Iterate = here;
    const onFree = (vector: number[]): number[] =>
      vector.map((entry, axis) => (isHeldByBound(point[axis], space.widths[axis], logGradient[axis]) ? 0 : entry));
    const slope = onFree(logGradient);
    const next: Iterate | null = searchLine(
      objective,
      space,
      here,
      onFree(inverseHessian.map((row) => -dot(row, slope))),
    );
    here = next ?? here;
    if (!next || value - next.value <= TOLERANCE * value) {
      // A stale Hessian can stall the descent; only a stall along the gradient itself is a minimum.
      if (isFresh) return { point: here.point, value: here.value, start, stopReason: 'converged' };
      inverseHessian = identity(start.length);
      isFresh = true;
      continue;
    }
    const change = onFree(stepFrom(next.logGradient, logGradient, -1));
    inverseHessian = update(inverseHessian, stepFrom(next.point, point, -1), change);
    isFresh = false;
  }
  return { point: here.point, value: here.value, start, stopReason: 'iteration-limit' };
}

function positionAt(objective: Objective, point: Point): Iterate | null {
  const local = objective.quadratic(point);
  return local && { point, value: local.value, logGradient: local.gradient.map((slope) => slope / (local.value || 1)) };
}

/** Backtracks until Armijo's condition holds. */
function searchLine(objective: Objective, space: SearchSpace, from: Iterate, direction: number[]): Iterate | null {
  for (let length = Math.min(1, LONGEST_STEP / Math.max(...direction.map(Math.abs))); ; length /= 2) {
    const point = space.confine(stepFrom(from.point, direction, length));
    if (!(distanceBetween(point, from.point) > SHORTEST_STEP)) return null;
    const foreseen = Math.min(dot(from.logGradient, stepFrom(point, from.point, -1)), 0);
    if (objective.value(point) < from.value * Math.exp(SUFFICIENT_DECREASE * foreseen))
      return positionAt(objective, point);
  }
}

function update(inverse: number[][], step: number[], change: number[]): number[][] {
  const curvature = dot(step, change);
  if (!(curvature > 1e-10 * Math.hypot(...step) * Math.hypot(...change))) return inverse;
  const image = inverse.map((row) => dot(row, change));
  const stretch = 1 + dot(change, image) / curvature;
  return inverse.map((row, i) =>
    row.map((entry, j) => entry + (stretch * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature),
  );
}

function identity(size: number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => Number(i === j)));
}
