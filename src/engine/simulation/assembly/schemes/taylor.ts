// Ito-Taylor schemes for a square-root variance. A negative variance stays in the state and counts as zero elsewhere:
// the full truncation of Lord, Koekkoek and van Dijk (2010).
import { ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, mul, mulAdd, positivePart, splat, square, sub } from '../simd';
import { coefficient, stepVariance, volatilityState } from '../state';

export function eulerStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  const drift = coefficient(coefficients, 0);
  const years = coefficient(coefficients, 1);
  const inflow = coefficient(coefficients, 2);
  const kappa = coefficient(coefficients, 3);
  const volOfVol = coefficient(coefficients, 4);
  const rho = coefficient(coefficients, 5);
  const rhoComplement = coefficient(coefficients, 6);
  const state = volatilityState;
  const integrals = stepVariance;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(state + at);
    const normal = v128.load(normals + at);
    const integral = mul(positivePart(variance), years);
    const deviation = f32x4.sqrt(integral);
    const spotNormal = mulAdd(rho, normal, mul(rhoComplement, v128.load(normals + at, ROW_BYTES)));
    const reverted = add(variance, sub(inflow, mul(kappa, integral)));
    v128.store(state + at, mulAdd(deviation, mul(volOfVol, normal), reverted));
    v128.store(integrals + at, integral);
    v128.store(to + at, add(v128.load(from + at), mulAdd(deviation, spotNormal, mulAdd(integral, splat(-0.5), drift))));
  }
}

/** Euler's step for the log spot and Milstein's for the variance, as in Guillaume and Schoutens (2012). */
export function milsteinStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  eulerStep(coefficients, normals, from, to);
  const secondOrder = coefficient(coefficients, 7);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const diffuses = f32x4.gt(v128.load(stepVariance + at), splat(0));
    const term = mul(secondOrder, sub(square(v128.load(normals + at)), splat(1)));
    v128.store(volatilityState + at, add(v128.load(volatilityState + at), v128.and(term, diffuses)));
  }
}

/** The implicit Milstein variance and interpolated log spot of Kahl and Jaeckel (2006), with a martingale's drift. */
export function ijkStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  const drift = coefficient(coefficients, 0);
  const years = coefficient(coefficients, 1);
  const inflow = coefficient(coefficients, 2);
  const damping = coefficient(coefficients, 3);
  const volOfVol = coefficient(coefficients, 4);
  const rho = coefficient(coefficients, 5);
  const rhoComplement = coefficient(coefficients, 6);
  const secondOrder = coefficient(coefficients, 7);
  const spotSecondOrder = coefficient(coefficients, 8);
  const spotSecondOrderGrowth = coefficient(coefficients, 9);
  const convexity = coefficient(coefficients, 10);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(volatilityState + at);
    const normal = v128.load(normals + at);
    const integral = mul(positivePart(variance), years);
    const deviation = f32x4.sqrt(integral);
    const diffuses = f32x4.gt(variance, splat(0));
    const chaos = v128.and(sub(square(normal), splat(1)), diffuses);
    const shock = mul(deviation, normal);
    const next = mul(mulAdd(volOfVol, shock, mulAdd(secondOrder, chaos, add(variance, inflow))), damping);
    const meanDeviation = mul(add(deviation, f32x4.sqrt(mul(positivePart(next), years))), splat(0.5));
    const independent = mul(rhoComplement, meanDeviation);
    const growth = mulAdd(convexity, integral, v128.and(spotSecondOrderGrowth, diffuses));
    const correlatedMove = sub(mulAdd(rho, shock, mul(spotSecondOrder, chaos)), growth);
    const independentMove = mul(independent, mulAdd(independent, splat(-0.5), v128.load(normals + at, ROW_BYTES)));
    v128.store(volatilityState + at, next);
    v128.store(stepVariance + at, square(meanDeviation));
    v128.store(to + at, add(v128.load(from + at), add(add(correlatedMove, independentMove), drift)));
  }
}
