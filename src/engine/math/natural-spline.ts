import { Matrix, solve } from 'ml-matrix';

/**
 * A natural cubic spline in the value and second derivative form of Green and Silverman (1994). All of it is linear in
 * the values g at the knots, so each quantity is given as the row that multiplies g.
 */
export interface SplineRows {
  /** g'' at each knot. */
  curvatures: number[][];
  /** The matrix K of g'Kg, the integral of g'' squared. */
  roughness: number[][];
  valueAt(x: number): number[];
  firstSlope: number[];
  lastSlope: number[];
}

/** At least three knots, rising. */
export function splineRows(knots: readonly number[]): SplineRows {
  const count = knots.length;
  const gaps = knots.slice(1).map((knot, at) => knot - knots[at]);
  const { differences, overlaps } = bandMatrices(gaps);
  const inner = solve(overlaps, differences);
  const straight = knots.map(() => 0);
  const curvatures = [straight, ...inner.to2DArray(), straight];

  /** Weighs the values and the curvatures at the two ends of a gap. */
  const combine = (gap: number, values: [number, number], bends: [number, number]): number[] => {
    const row = curvatures[gap].map((left, at) => bends[0] * left + bends[1] * curvatures[gap + 1][at]);
    row[gap] += values[0];
    row[gap + 1] += values[1];
    return row;
  };
  const [first, last] = [gaps[0], gaps[count - 2]];
  return {
    curvatures,
    roughness: differences.transpose().mmul(inner).to2DArray(),
    valueAt(x: number): number[] {
      const gap = Math.max(
        Math.min(
          knots.findLastIndex((knot) => knot <= x),
          count - 2,
        ),
        0,
      );
      const right = (x - knots[gap]) / gaps[gap];
      const left = 1 - right;
      const sag = (-left * right * gaps[gap] ** 2) / 6;
      return combine(gap, [left, right], [sag * (1 + left), sag * (1 + right)]);
    },
    firstSlope: combine(0, [-1 / first, 1 / first], [0, -first / 6]),
    lastSlope: combine(count - 2, [-1 / last, 1 / last], [last / 6, 0]),
  };
}

/** Q' and R of Detlefsen 2.2: values g and inner curvatures c make a natural spline when Q'g = Rc. */
function bandMatrices(gaps: readonly number[]): { differences: Matrix; overlaps: Matrix } {
  const inner = gaps.length - 1;
  const differences = Matrix.zeros(inner, inner + 2);
  const overlaps = Matrix.zeros(inner, inner);
  for (let at = 0; at < inner; at++) {
    const [before, after] = [gaps[at], gaps[at + 1]];
    differences.set(at, at, 1 / before);
    differences.set(at, at + 1, -1 / before - 1 / after);
    differences.set(at, at + 2, 1 / after);
    overlaps.set(at, at, (before + after) / 3);
    if (at > 0) overlaps.set(at, at - 1, before / 6).set(at - 1, at, before / 6);
  }
  return { differences, overlaps };
}
