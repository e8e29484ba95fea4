// Levenberg-Marquardt in a box, with Nielsen's (1999) rule for the damping.

import { solvePositiveDefinite } from '../../math/cholesky.ts';
import { dot } from '../../math/statistics.ts';
import type { Objective, Quadratic } from '../objective.ts';
import { distanceBetween, type Point, type SearchSpace } from '../search-space.ts';
import { isHeldByBound, type Minimum, stepFrom, type Trial } from './optimiser.ts';

export interface Stopping {
  /** Stop when a step can gain no more than this share of the value. */
  tolerance: number;
  maxIterations: number;
  /** Lets the caller cut short a descent that is going nowhere new. */
  abandon?(point: Point, value: number, iteration: number): boolean;
}

export const FINISH: Stopping = { tolerance: 1e-7, maxIterations: 200 };

/** Dampings are in units of the objective's value. */
const FIRST_DAMPING = 1;
const LEAST_DAMPING = 1e-6;
const GREATEST_DAMPING = 1e12;
/** In typical ranges: longer steps jump between basins. */
const LONGEST_STEP = 0.5;
const SHORTEST_STEP = 1e-11;
/** A step that gains this much more than foreseen was too short. */
const EXTEND_ABOVE_GAIN = 1.3;

export function descend(objective: Objective, space: SearchSpace, start: Point, stopping: Stopping): Minimum {
  let point = start;
  let local = objective.quadratic(point);
  let value = local?.value ?? Number.POSITIVE_INFINITY;
  let damping = FIRST_DAMPING;
  let smallGains = 0;
  for (let iteration = 0; local && iteration < stopping.maxIterations; iteration++) {
    const move = findBetterPoint(objective, space, point, local, damping);
    if (!move) return { point, value, start, stopReason: 'converged' };
    smallGains = value - move.value <= stopping.tolerance * value ? smallGains + 1 : 0;
    ({ point, value, damping } = move);
    if (smallGains === 2) return { point, value, start, stopReason: 'converged' };
    if (stopping.abandon?.(point, value, iteration)) break;
    local = objective.quadratic(point);
  }
  return { point, value, start, stopReason: 'iteration-limit' };
}

/** Raises the damping until a step goes downhill. Null at a minimum. */
function findBetterPoint(
  objective: Objective,
  space: SearchSpace,
  from: Point,
  local: Quadratic,
  firstDamping: number,
): (Trial & { damping: number }) | null {
  let growth = 2;
  for (let damping = firstDamping; damping < GREATEST_DAMPING; damping *= growth) {
    const point = dampedNewtonPoint(local, from, space.widths, damping * local.value);
    if (!point || distanceBetween(point, from) > LONGEST_STEP) continue;
    const step = point.map((coordinate, axis) => coordinate - from[axis]);
    const foreseen = foreseenGain(local, step);
    if (distanceBetween(point, from) < SHORTEST_STEP || Math.abs(foreseen) < 1e-12 * local.value) return null;
    const value = foreseen > 0 ? objective.value(point) : Number.POSITIVE_INFINITY;
    if (value < local.value) {
      const gain = (local.value - value) / foreseen;
      const best = gain > EXTEND_ABOVE_GAIN ? extend(objective, space, from, step, { point, value }) : { point, value };
      return { ...best, damping: Math.max(damping * Math.max(0.2, 1 - (2 * gain - 1) ** 3), LEAST_DAMPING) };
    }
    growth = Math.min(2 * growth, 16);
  }
  return null;
}

function foreseenGain({ gradient, hessian }: Quadratic, step: number[]): number {
  const size = step.length;
  let curvature = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) curvature += step[i] * hessian[i * size + j] * step[j];
  }
  return -dot(gradient, step) - curvature / 2;
}

/** Doubles a step while that pays. Reweighted steps in particular fall short. */
function extend(objective: Objective, space: SearchSpace, from: Point, step: number[], reached: Trial): Trial {
  let best = reached;
  for (let length = 2; length <= 64; length *= 2) {
    const point = space.confine(stepFrom(from, step, length));
    if (distanceBetween(point, from) > LONGEST_STEP) break;
    const value = objective.value(point);
    if (!(value < best.value)) break;
    best = { point, value };
  }
  return best;
}

/** Coordinates that would leave the box stop at its wall, one at a time, and the rest are solved for again. */
function dampedNewtonPoint(local: Quadratic, from: Point, widths: readonly number[], damping: number): Point | null {
  const { gradient, hessian } = local;
  const size = from.length;
  const point = from.slice();
  let free = [...from.keys()].filter((axis) => !isHeldByBound(from[axis], widths[axis], gradient[axis]));
  for (;;) {
    const matrix: number[] = [];
    const downhill: number[] = [];
    for (const i of free) {
      for (const j of free) matrix.push(hessian[i * size + j] + (i === j ? damping : 0));
      let slope = gradient[i];
      for (let j = 0; j < size; j++) slope += hessian[i * size + j] * (point[j] - from[j]);
      downhill.push(-slope);
    }
    const step = solvePositiveDefinite(matrix, downhill);
    if (!step) return null;
    const room = free.map((axis, at) =>
      step[at] === 0 ? 1 : ((step[at] > 0 ? widths[axis] : 0) - from[axis]) / step[at],
    );
    const tightest = room.indexOf(Math.min(...room));
    if (tightest < 0 || room[tightest] >= 1) {
      for (const [at, axis] of free.entries()) point[axis] += step[at];
      return point;
    }
    point[free[tightest]] = step[tightest] > 0 ? widths[free[tightest]] : 0;
    free = free.toSpliced(tightest, 1);
  }
}
