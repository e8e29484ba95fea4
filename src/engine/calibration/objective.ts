import { NumericalError } from '../errors.ts';
import type { Model, ModelParameters } from '../models/model.ts';
import type { Functional, WeightedQuote } from './functionals/functional.ts';
import { type Precision, QuotePricer } from './quote-pricer.ts';
import type { Point, SearchSpace } from './search-space.ts';

const BUMP = 1e-7;
/** In reweighting, a residual under this share of the mean one counts as that much. */
const LEAST_RESIDUAL = 1e-3;

/** With F the number of quotes times the error to its power, the search minimises F (1 + scaling) + added. */
export interface Penalty {
  kind: 'added' | 'scaling';
  /** The penalty is the sum of their squares. */
  residuals(parameters: ModelParameters): number[];
}

/** A value with its gradient and Gauss-Newton Hessian (by rows). */
export interface Quadratic {
  value: number;
  gradient: number[];
  hessian: number[];
}

export interface Objective {
  /** Infinite where the model cannot be priced. */
  value(point: Point): number;
  /** Null where the model cannot be priced. */
  quadratic(point: Point): Quadratic | null;
  evaluations(): number;
}

/** A functional on a set of quotes, ready for any model. */
export interface Target {
  functional: Functional;
  pricer: QuotePricer;
  weights: Float64Array;
}

export function createTarget(functional: Functional, smiles: WeightedQuote[][], precision: Precision): Target {
  const pricer = new QuotePricer(
    smiles.map((smile) => smile.map(({ quote }) => quote)),
    precision,
  );
  return { functional, pricer, weights: Float64Array.from(smiles.flat(), ({ weight }) => weight) };
}

export interface Problem {
  model: Model;
  space: SearchSpace;
  penalties: readonly Penalty[];
  /** Of the whole sample, however it was thinned. */
  quoteCount: number;
}

/** The error to its power, with the penalties. */
export function createObjective({ functional, pricer, weights }: Target, problem: Problem): Objective {
  const { model, space } = problem;
  const table = new Float64Array(weights.length * (space.free.length + 1));
  let evaluations = 0;

  const expand = (point: Point, bumps: number[]): Quadratic | null => {
    evaluations++;
    const bumped = bumps.map((bump, axis) => point.with(axis, point[axis] + bump));
    const columns = [point, ...bumped].map((each) => space.parametersAt(each));
    try {
      pricer.differences(columns.map(model.dynamics), functional.compares, table);
    } catch (error) {
      if (error instanceof NumericalError) return null;
      throw error;
    }
    const loss = penalise(sumOfPowers(table, weights, bumps, functional.power), problem, columns, bumps);
    return Number.isFinite(loss.value) && loss.gradient.every(Number.isFinite) ? loss : null;
  };

  return {
    value: (point) => expand(point, [])?.value ?? Number.POSITIVE_INFINITY,
    quadratic: (point) =>
      expand(
        point,
        point.map((at, axis) => (at > space.widths[axis] / 2 ? -BUMP : BUMP)),
      ),
    evaluations: () => evaluations,
  };
}

/**
 * Each row of the table holds a residual and its change under each bump. For absolute values the Hessian is that of the
 * parabola that touches |r| from above, which makes the descent iteratively reweighted least squares.
 */
function sumOfPowers(table: Float64Array, weights: Float64Array, bumps: number[], power: 1 | 2): Quadratic {
  const size = bumps.length;
  let value = 0;
  for (let index = 0; index < weights.length; index++) {
    const residual = table[index * (size + 1)];
    value += weights[index] * (power === 2 ? residual * residual : Math.abs(residual));
  }
  const gradient = new Array<number>(size).fill(0);
  const hessian = new Array<number>(size * size).fill(0);
  const leastTerm = (LEAST_RESIDUAL * value) / weights.length + Number.MIN_VALUE;
  for (let index = 0, row = 0; size > 0 && index < weights.length; index++, row += size + 1) {
    const weight = weights[index];
    const curvature = power === 2 ? 2 * weight : weight * (weight / Math.max(weight * Math.abs(table[row]), leastTerm));
    for (let i = 0; i < size; i++) {
      const slope = curvature * table[row + 1 + i];
      gradient[i] += slope * table[row];
      for (let j = 0; j <= i; j++) hessian[i * size + j] += slope * table[row + 1 + j];
    }
  }
  for (let i = 0; i < size; i++) {
    gradient[i] /= bumps[i];
    for (let j = 0; j <= i; j++) hessian[j * size + i] = hessian[i * size + j] /= bumps[i] * bumps[j];
  }
  return { value, gradient, hessian };
}

function penalise(loss: Quadratic, problem: Problem, columns: ModelParameters[], bumps: number[]): Quadratic {
  if (problem.penalties.length === 0) return loss;
  const [scaling, added] = (['scaling', 'added'] as const).map((kind) => {
    const penalties = problem.penalties.filter((penalty) => penalty.kind === kind);
    const [base, ...bumped] = columns.map((parameters) => penalties.flatMap((each) => each.residuals(parameters)));
    const rows = base.flatMap((residual, row) => [residual, ...bumped.map((column) => column[row] - residual)]);
    const weights = new Float64Array(base.length).fill(kind === 'added' ? 1 / problem.quoteCount : 1);
    return sumOfPowers(Float64Array.from(rows), weights, bumps, 2);
  });
  const combine = (part: 'gradient' | 'hessian'): number[] =>
    loss[part].map((entry, at) => entry * (1 + scaling.value) + loss.value * scaling[part][at] + added[part][at]);
  const value = loss.value * (1 + scaling.value) + added.value;
  return { value, gradient: combine('gradient'), hessian: combine('hessian') };
}
