import { Step } from '../records';
import { ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, entry, half, mul, mulAdd, splat, square, sub } from '../simd';
import { stepVariance, volatilityState } from '../state';

/** The volatility's step is exact. The log spot's move is a quadratic in the volatility's normal and an independent part. */
export function ornsteinUhlenbeckStep(step: Step, normals: usize, from: usize, to: usize): void {
  moveWithVolatility(step, normals, from, to);
  moveIndependently(step, normals, to);
}

function moveWithVolatility(step: Step, normals: usize, from: usize, to: usize): void {
  const drift = splat(step.drift);
  const loadingSlope = entry(step.coefficients, 0);
  const loadingLevel = entry(step.coefficients, 1);
  const curvature = entry(step.coefficients, 2);
  const convexity = entry(step.coefficients, 3);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const normal = v128.load(normals + at);
    const loading = mulAdd(v128.load(at, volatilityState), loadingSlope, loadingLevel);
    const move = mulAdd(mulAdd(curvature, normal, loading), normal, sub(drift, mul(convexity, square(loading))));
    v128.store(to + at, add(v128.load(from + at), move));
  }
}

function moveIndependently(step: Step, normals: usize, logSpots: usize): void {
  const reversion = entry(step.coefficients, 4);
  const inflow = entry(step.coefficients, 5);
  const deviation = entry(step.coefficients, 6);
  const averageSlope = entry(step.coefficients, 7);
  const averageChangeSlope = entry(step.coefficients, 8);
  const averageLevel = entry(step.coefficients, 9);
  const changeWeight = entry(step.coefficients, 10);
  const bridgeVariance = entry(step.coefficients, 11);
  const independentShare = entry(step.coefficients, 12);
  const residualSlope = entry(step.coefficients, 13);
  const residualLevel = entry(step.coefficients, 14);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const volatility = v128.load(at, volatilityState);
    const change = mulAdd(deviation, v128.load(normals + at), mulAdd(reversion, volatility, inflow));
    // The step's average volatility, times the root of its length.
    const average = mulAdd(averageChangeSlope, change, mulAdd(averageSlope, volatility, averageLevel));
    const integral = add(square(average), mulAdd(changeWeight, square(change), bridgeVariance));
    const independent = mulAdd(independentShare, integral, square(mulAdd(residualSlope, average, residualLevel)));
    const move = sub(mul(f32x4.sqrt(independent), v128.load(normals + at, ROW_BYTES)), mul(independent, half()));
    v128.store(at, add(volatility, change), volatilityState);
    v128.store(at, integral, stepVariance);
    v128.store(logSpots + at, add(v128.load(logSpots + at), move));
  }
}
