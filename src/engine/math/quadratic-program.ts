import { solveQP } from 'quadprog';
import { NumericalError } from '../errors.ts';

/** row . x >= atLeast */
export interface Constraint {
  row: number[];
  atLeast: number;
}

const STEPS_PER_CONSTRAINT = 50;

/** Minimises x'Qx / 2 - linear . x for a positive definite Q, by the dual method of Goldfarb and Idnani (1983). */
export function solveQuadraticProgram(quadratic: number[][], linear: number[], constraints: Constraint[]): number[] {
  const lengths = constraints.map(({ row }) => Math.hypot(...row));
  const columns = linear.map((_, variable) => fromOne(constraints.map(({ row }, at) => row[variable] / lengths[at])));
  const bounds = fromOne(constraints.map(({ atLeast }, at) => atLeast / lengths[at]));
  limitSteps(bounds, STEPS_PER_CONSTRAINT * constraints.length);
  const { solution, message } = solveQP([[], ...quadratic.map(fromOne)], fromOne(linear), [[], ...columns], bounds);
  if (message) throw new NumericalError(message);
  return solution.slice(1);
}

function fromOne(values: number[]): number[] {
  return [0].concat(values);
}

/** quadprog has no step limit and can cycle on nearly parallel constraints. It reads the first bound once a step. */
function limitSteps(bounds: number[], limit: number): void {
  const first = bounds[1];
  let steps = 0;
  Object.defineProperty(bounds, 1, {
    get(): number {
      if (++steps > limit) throw new NumericalError('the quadratic program did not converge');
      return first;
    },
  });
}
