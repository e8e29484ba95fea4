import { clamp } from '../../math/interpolation.ts';
import { type SplineRows, splineRows } from '../../math/natural-spline.ts';
import { type Constraint, solveQuadraticProgram } from '../../math/quadratic-program.ts';
import { dot } from '../../math/statistics.ts';
import { blackVega } from '../black.ts';
import type { Slice } from '../surface.ts';
import { atmVolOf, sliceVolAt } from '../surface-vols.ts';
import { NEGLIGIBLE_PRICE, type UnitCalls, unitCall, unitCallsOf, unitIntrinsic } from './unit-calls.ts';

// One expiry of Fengler's smoothing (Detlefsen 2.2), on unit calls y:
//   minimise  sum w (y - g)^2 + lambda x integral of g''^2  over natural cubic splines g free of arbitrage.

/** A unit call's price by moneyness. */
export type CallCurve = (moneyness: number) => number;

/** A longer chain keeps every quote in the sum and shares knots, since the solver's cost is cubic in them. */
const MOST_QUOTED_KNOTS = 40;
const MOST_KNOTS = 80;
/** In at-the-money deviations. Across a wider gap a convex cubic cannot follow even a sound smile. */
const WIDEST_GAP = 0.25;
/** An error counts in these units of vol, widened by the quote's half spread, so wide quotes give way first. */
const VOL_UNIT = 0.005;
const SMALLEST_VEGA = 1e-6;
/** lambda for each quote and at-the-money deviation: small, so that a sound smile stays where it is. */
const ROUGHNESS_PENALTY = 0.002;
/** A faint pull towards the interpolated smile settles the knots that have no quote. */
const UNQUOTED_WEIGHT = 1e-4;
/** Keeps an end above this share of its wing's smallest time value: at zero it would have no vol. */
const WING_FLOOR = 0.1;
const CEILING_SLACK = NEGLIGIBLE_PRICE / 50;

/** Needs two quotes. The curve holds from the first to the last, and stays under `ceiling` at the ceiling's points. */
export function fitCallSpline(slice: Slice, ceiling: UnitCalls): CallCurve {
  const quoted = unitCallsOf(slice);
  const deviation = atmVolOf(slice) * Math.sqrt(slice.years);
  const knots = chooseKnots(quoted.moneyness, deviation);
  const spline = splineRows(knots);
  // The unknowns are the knots' moves from the raw smile in units of vol. In prices they would span ten magnitudes.
  const vols = knots.map((knot) => sliceVolAt(slice, knot * slice.forward));
  const start = knots.map((knot, at) => unitCall(knot, slice.years, vols[at]));
  const units = knots.map((knot, at) => VOL_UNIT * vegaOf(knot, slice.years, vols[at]));
  const inMoves = ({ row, atLeast }: Constraint): Constraint => ({
    row: row.map((entry, at) => entry * units[at]),
    atLeast: atLeast - dot(row, start),
  });

  const lambda = ROUGHNESS_PENALTY * slice.quotes.length * deviation;
  const quadratic = spline.roughness.map((row, i) =>
    row.map((entry, j) => lambda * entry * units[i] * units[j] + (i === j ? UNQUOTED_WEIGHT : 0)),
  );
  const linear = spline.roughness.map((row, at) => -lambda * units[at] * dot(row, start));
  slice.quotes.forEach(({ impliedVol, bidVol = impliedVol, askVol = impliedVol }, at) => {
    const moneyness = quoted.moneyness[at];
    const error = Math.hypot(VOL_UNIT, (askVol - bidVol) / 2) * vegaOf(moneyness, slice.years, impliedVol);
    const { row, atLeast: miss } = inMoves({ row: spline.valueAt(moneyness), atLeast: quoted.prices[at] });
    addSquare(quadratic, linear, row, miss, 1 / error ** 2);
  });

  const constraints = [...shapeConstraints(spline, knots), ...levelConstraints(spline, quoted, ceiling)];
  const moves = solveQuadraticProgram(quadratic, linear, constraints.map(inMoves));
  const values = start.map((value, at) => value + moves[at] * units[at]);
  return (moneyness) => dot(spline.valueAt(moneyness), values);
}

function vegaOf(moneyness: number, years: number, vol: number): number {
  return Math.max(blackVega({ forward: 1, strike: moneyness, years, discount: 1, vol }), SMALLEST_VEGA);
}

function chooseKnots(moneyness: readonly number[], deviation: number): number[] {
  const gaps = Math.min(moneyness.length, MOST_QUOTED_KNOTS) - 1;
  const quoted = (at: number): number => moneyness[Math.round((at * (moneyness.length - 1)) / gaps)];
  const knots = [moneyness[0]];
  for (let gap = 0; gap < gaps; gap++) {
    const [from, to] = [quoted(gap), quoted(gap + 1)];
    // A natural spline is straight at its ends, where a smile is not: the end gaps get room to bend.
    const fewest = gap === 0 || gap === gaps - 1 ? 2 : 1;
    const parts = clamp(Math.ceil((to - from) / (WIDEST_GAP * deviation)), fewest, Math.floor(MOST_KNOTS / gaps));
    for (let part = 1; part < parts; part++) knots.push(from + ((to - from) * part) / parts);
    knots.push(to);
  }
  return knots;
}

/** Adds weight x (row . x - target)^2 / 2 to the objective. */
function addSquare(quadratic: number[][], linear: number[], row: number[], target: number, weight: number): void {
  row.forEach((entry, i) => {
    if (entry === 0) return;
    linear[i] += weight * entry * target;
    for (let j = 0; j < row.length; j++) quadratic[i][j] += weight * entry * row[j];
  });
}

/** Convex and falling. The first tangent passes under the forward, which implies the paper's bound on the slope. */
function shapeConstraints(spline: SplineRows, knots: readonly number[]): Constraint[] {
  return [
    ...spline.curvatures.slice(1, -1).map((row) => ({ row, atLeast: 0 })),
    { row: spline.firstSlope.map((slope, at) => knots[0] * slope - (at === 0 ? 1 : 0)), atLeast: -1 },
    { row: negated(spline.lastSlope), atLeast: 0 },
  ];
}

/** Above intrinsic value at the ends, and so everywhere; under the later expiries. */
function levelConstraints(spline: SplineRows, quoted: UnitCalls, ceiling: UnitCalls): Constraint[] {
  const floorAt = (end: number): Constraint => {
    const timeValues = [quoted, ceiling].flatMap(({ moneyness, prices }) =>
      moneyness.flatMap((strike, at) => (strike < 1 === end < 1 ? prices[at] - unitIntrinsic(strike) : [])),
    );
    const floor = Math.max(WING_FLOOR * Math.min(...timeValues), CEILING_SLACK / 1000);
    return { row: spline.valueAt(end), atLeast: unitIntrinsic(end) + floor };
  };
  return [
    floorAt(quoted.moneyness[0]),
    floorAt(quoted.moneyness[quoted.moneyness.length - 1]),
    ...ceiling.moneyness.map((strike, at) => ({
      row: negated(spline.valueAt(strike)),
      atLeast: -ceiling.prices[at] - CEILING_SLACK,
    })),
  ];
}

function negated(row: readonly number[]): number[] {
  return row.map((entry) => -entry);
}
