import { ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, mul, mulAdd, splat, square, sub } from '../simd';
import { coefficient, stepVariance, volatilityState } from '../state';

/** The volatility's step is exact. The log spot's move is a quadratic in the volatility's normal and an independent part. */
export function ornsteinUhlenbeckStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  moveWithVolatility(coefficients, normals, from, to);
  moveIndependently(coefficients, normals, to);
}

function moveWithVolatility(coefficients: usize, normals: usize, from: usize, to: usize): void {
  const drift = coefficient(coefficients, 0);
  const loadingSlope = coefficient(coefficients, 1);
  const loadingLevel = coefficient(coefficients, 2);
  const curvature = coefficient(coefficients, 3);
  const convexity = coefficient(coefficients, 4);
  const state = volatilityState;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const normal = v128.load(normals + at);
    const loading = mulAdd(v128.load(state + at), loadingSlope, loadingLevel);
    const move = mulAdd(mulAdd(curvature, normal, loading), normal, sub(drift, mul(convexity, square(loading))));
    v128.store(to + at, add(v128.load(from + at), move));
  }
}

function moveIndependently(coefficients: usize, normals: usize, logSpots: usize): void {
  const reversion = coefficient(coefficients, 5);
  const inflow = coefficient(coefficients, 6);
  const deviation = coefficient(coefficients, 7);
  const averageSlope = coefficient(coefficients, 8);
  const averageChangeSlope = coefficient(coefficients, 9);
  const averageLevel = coefficient(coefficients, 10);
  const changeWeight = coefficient(coefficients, 11);
  const bridgeVariance = coefficient(coefficients, 12);
  const independentShare = coefficient(coefficients, 13);
  const residualSlope = coefficient(coefficients, 14);
  const residualLevel = coefficient(coefficients, 15);
  const state = volatilityState;
  const integrals = stepVariance;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const volatility = v128.load(state + at);
    const change = mulAdd(deviation, v128.load(normals + at), mulAdd(reversion, volatility, inflow));
    // The step's average volatility, times the root of its length.
    const average = mulAdd(averageChangeSlope, change, mulAdd(averageSlope, volatility, averageLevel));
    const integral = add(square(average), mulAdd(changeWeight, square(change), bridgeVariance));
    const independent = mulAdd(independentShare, integral, square(mulAdd(residualSlope, average, residualLevel)));
    const move = mulAdd(f32x4.sqrt(independent), v128.load(normals + at, ROW_BYTES), mul(independent, splat(-0.5)));
    v128.store(state + at, add(volatility, change));
    v128.store(integrals + at, integral);
    v128.store(logSpots + at, add(v128.load(logSpots + at), move));
  }
}
