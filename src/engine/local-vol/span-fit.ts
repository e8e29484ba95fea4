// Fits the local vol between two expiries by damped Gauss-Newton steps on the misses in implied vol.
import { NumericalError } from '../errors.ts';
import { normalisedVega } from '../market/black.ts';
import { impliedDeviation } from '../market/implied-vol.ts';
import { solvePositiveDefinite } from '../math/cholesky.ts';
import { clamp } from '../math/interpolation.ts';
import { outOfTheMoney, timeValuesOf } from './forward-equation.ts';
import type { Loss } from './losses.ts';
import { priceStencil, type StrikeStencil } from './mesh.ts';
import { breachOf, type ShapePenalty } from './penalty.ts';
import type { Span } from './span.ts';
import type { VolTarget } from './targets.ts';

const MOST_ITERATIONS = 25;
const MOST_HALVINGS = 5;
/** In the log of the vol, at any knot. */
const LONGEST_STEP = 0.7;
const NUDGE = 1e-6;
/** Keeps Black's formula invertible far from the fit. */
const TIME_VALUE_SHARES = [1e-100, 1 - 1e-9] as const;

export interface SpanProblem {
  span: Span;
  years: number;
  /** The local vol at a knot, for that knot's entry in the shape. */
  volOf(value: number, knot: number): number;
  targets: readonly VolTarget[];
  penalties: readonly ShapePenalty[];
  loss: Loss;
  /** The search ends once a step gains less than this. A miss of one tolerance costs about 1. */
  smallestGain: number;
}

export interface SpanFit {
  shape: number[];
  /** The implied vol at each target. */
  vols: number[];
  cost: number;
}

export function fitSpan(problem: SpanProblem, start: readonly number[]): SpanFit {
  const stencils = problem.targets.map(({ logStrike }) => priceStencil(Math.exp(logStrike)));
  let fit = evaluate(problem, stencils, [...start]);
  if (!Number.isFinite(fit.cost)) throw new NumericalError('The forward equation gives no prices for these quotes.');
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const better = searchAlong(problem, stencils, fit, directionFrom(problem, stencils, fit));
    if (!better) break;
    const gain = fit.cost - better.cost;
    fit = better;
    if (gain < problem.smallestGain) break;
  }
  return fit;
}

function evaluate(problem: SpanProblem, stencils: readonly StrikeStencil[], shape: number[], near?: SpanFit): SpanFit {
  const { span, years, volOf, targets, penalties, loss } = problem;
  const timeValues = timeValuesOf(span.run(shape.map(volOf)));
  const rootYears = Math.sqrt(years);
  let cost = 0;
  const vols = targets.map(({ logStrike, vol, tolerance, kind, weight }, at) => {
    const strike = Math.exp(logStrike);
    const limit = Math.min(strike, 1);
    const share = clamp(outOfTheMoney(timeValues, stencils[at], strike) / limit, ...TIME_VALUE_SHARES);
    const guess = (near?.vols[at] ?? vol) * rootYears;
    const fitted = impliedDeviation(logStrike, (share * limit) / Math.sqrt(strike), guess) / rootYears;
    cost += weight * loss((fitted - vol) / tolerance, kind).cost;
    return fitted;
  });
  for (const penalty of penalties) cost += breachOf(penalty, shape) ** 2;
  return { shape, vols, cost };
}

/** The Gauss-Newton step. The span's last run must be that of `fit`. */
function directionFrom(problem: SpanProblem, stencils: readonly StrikeStencil[], { shape, vols }: SpanFit): number[] {
  const { span, years, volOf, targets, penalties, loss } = problem;
  const size = shape.length;
  const rows = span.differentiate(stencils);
  const volSlopes = shape.map((value, knot) => (volOf(value + NUDGE, knot) - volOf(value - NUDGE, knot)) / (2 * NUDGE));
  const matrix = new Float64Array(size * size);
  const descent = new Float64Array(size);
  const row = new Float64Array(size);
  targets.forEach(({ logStrike, vol, tolerance, kind, weight }, at) => {
    const { pull, stiffness } = loss((vols[at] - vol) / tolerance, kind);
    if (stiffness === 0) return;
    const vega = normalisedVega(logStrike, vols[at] * Math.sqrt(years)) * Math.sqrt(years * Math.exp(logStrike));
    for (let knot = 0; knot < size; knot++) row[knot] = (rows[at * size + knot] * volSlopes[knot]) / (vega * tolerance);
    addRow(matrix, descent, 0, row, weight * pull, weight * stiffness);
  });
  for (const penalty of penalties) {
    addRow(matrix, descent, penalty.first, Float64Array.from(penalty.weights), breachOf(penalty, shape), 1);
  }
  const direction = solvePositiveDefinite(Array.from(matrix), Array.from(descent));
  if (!direction?.every(Number.isFinite)) throw new NumericalError('The quotes do not determine a local volatility.');
  return direction;
}

/** Adds to the lower triangle of the normal equations. */
function addRow(
  matrix: Float64Array,
  descent: Float64Array,
  first: number,
  row: Float64Array,
  pull: number,
  stiffness: number,
): void {
  for (let i = 0; i < row.length; i++) {
    if (Math.abs(row[i]) < 1e-9) continue;
    descent[first + i] -= pull * row[i];
    const [weighted, start] = [stiffness * row[i], (first + i) * descent.length + first];
    for (let j = 0; j <= i; j++) matrix[start + j] += weighted * row[j];
  }
}

function searchAlong(
  problem: SpanProblem,
  stencils: readonly StrikeStencil[],
  fit: SpanFit,
  direction: readonly number[],
): SpanFit | null {
  let length = Math.min(1, LONGEST_STEP / Math.max(...direction.map(Math.abs)));
  for (let halving = 0; halving <= MOST_HALVINGS; halving++, length /= 2) {
    const shape = fit.shape.map((value, knot) => value + length * direction[knot]);
    const trial = evaluate(problem, stencils, shape, fit);
    if (trial.cost < fit.cost) return trial;
  }
  return null;
}
