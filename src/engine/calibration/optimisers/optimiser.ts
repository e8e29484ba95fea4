import type { Random } from '../../math/random.ts';
import type { Registered } from '../../registry.ts';
import type { StopReason } from '../fit.ts';
import type { Objective } from '../objective.ts';
import type { Point, SearchSpace } from '../search-space.ts';

export interface Search {
  space: SearchSpace;
  /** Thinned and coarsely integrated: for finding basins. */
  rough: Objective;
  /** Every quote at full accuracy: for finishing and comparing. */
  exact: Objective;
  start: Point;
  /** The start is a fit already, such as yesterday's, and the answer is wanted near it. */
  isWarm: boolean;
  /** Further starts, spread over the basins that fits tend to lie in. */
  spreadStarts(count: number): Point[];
  /** Starts in the basins that real surfaces are known to have. */
  usualStarts: Point[];
  random: Random;
  /** The fraction by which annealing lowers its temperature at each stage. */
  cooling: number;
}

/** A point and the objective there. */
export interface Trial {
  point: Point;
  value: number;
}

export interface Minimum extends Trial {
  start: Point;
  stopReason: StopReason;
}

export interface Optimiser extends Registered {
  description: string;
  /** The distinct minima found, best first, valued by the exact objective. */
  minimise(search: Search): Minimum[];
}

export function byValue(a: { value: number }, b: { value: number }): number {
  return a.value === b.value ? 0 : a.value - b.value;
}

export function stepFrom(point: Point, step: readonly number[], length: number): Point {
  return point.map((coordinate, axis) => coordinate + length * step[axis]);
}

/** On a bound that the gradient pushes it through. */
export function isHeldByBound(coordinate: number, width: number, slope: number): boolean {
  return (coordinate <= 0 && slope > 0) || (coordinate >= width && slope < 0);
}
