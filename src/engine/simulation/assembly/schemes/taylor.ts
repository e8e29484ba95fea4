// Ito-Taylor schemes for a square-root variance. A negative variance stays in the state and counts as zero elsewhere:
// the full truncation of Lord, Koekkoek and van Dijk (2010).
import { Step } from '../records';
import { ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, entry, half, mul, mulAdd, one, positivePart, splat, square, sub } from '../simd';
import { stepVariance, volatilityState } from '../state';

export function eulerStep(step: Step, normals: usize, from: usize, to: usize): void {
  const drift = splat(step.drift);
  const years = entry(step.coefficients, 0);
  const inflow = entry(step.coefficients, 1);
  const kappa = entry(step.coefficients, 2);
  const volOfVol = entry(step.coefficients, 3);
  const rho = entry(step.coefficients, 4);
  const rhoComplement = entry(step.coefficients, 5);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(at, volatilityState);
    const normal = v128.load(normals + at);
    const integral = mul(positivePart(variance), years);
    const deviation = f32x4.sqrt(integral);
    const spotNormal = mulAdd(rho, normal, mul(rhoComplement, v128.load(normals + at, ROW_BYTES)));
    const reverted = add(variance, sub(inflow, mul(kappa, integral)));
    v128.store(at, mulAdd(deviation, mul(volOfVol, normal), reverted), volatilityState);
    v128.store(at, integral, stepVariance);
    v128.store(to + at, add(v128.load(from + at), mulAdd(deviation, spotNormal, sub(drift, mul(integral, half())))));
  }
}

/** Euler's step for the log spot and Milstein's for the variance, as in Guillaume and Schoutens (2012). */
export function milsteinStep(step: Step, normals: usize, from: usize, to: usize): void {
  eulerStep(step, normals, from, to);
  const secondOrder = entry(step.coefficients, 6);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const diffuses = f32x4.gt(v128.load(at, stepVariance), splat(0));
    const term = mul(secondOrder, sub(square(v128.load(normals + at)), one()));
    v128.store(at, add(v128.load(at, volatilityState), v128.and(term, diffuses)), volatilityState);
  }
}

/** The implicit Milstein variance and interpolated log spot of Kahl and Jaeckel (2006), with a martingale's drift. */
export function ijkStep(step: Step, normals: usize, from: usize, to: usize): void {
  const drift = splat(step.drift);
  const years = entry(step.coefficients, 0);
  const inflow = entry(step.coefficients, 1);
  const damping = entry(step.coefficients, 2);
  const volOfVol = entry(step.coefficients, 3);
  const rho = entry(step.coefficients, 4);
  const rhoComplement = entry(step.coefficients, 5);
  const secondOrder = entry(step.coefficients, 6);
  const spotSecondOrder = entry(step.coefficients, 7);
  const spotSecondOrderGrowth = entry(step.coefficients, 8);
  const convexity = entry(step.coefficients, 9);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(at, volatilityState);
    const normal = v128.load(normals + at);
    const integral = mul(positivePart(variance), years);
    const deviation = f32x4.sqrt(integral);
    const diffuses = f32x4.gt(variance, splat(0));
    const chaos = v128.and(sub(square(normal), one()), diffuses);
    const shock = mul(deviation, normal);
    const next = mul(mulAdd(volOfVol, shock, mulAdd(secondOrder, chaos, add(variance, inflow))), damping);
    const meanDeviation = mul(add(deviation, f32x4.sqrt(mul(positivePart(next), years))), half());
    const independent = mul(rhoComplement, meanDeviation);
    const growth = mulAdd(convexity, integral, v128.and(spotSecondOrderGrowth, diffuses));
    const correlatedMove = sub(mulAdd(rho, shock, mul(spotSecondOrder, chaos)), growth);
    const independentMove = mul(independent, sub(v128.load(normals + at, ROW_BYTES), mul(independent, half())));
    v128.store(at, next, volatilityState);
    v128.store(at, square(meanDeviation), stepVariance);
    v128.store(to + at, add(v128.load(from + at), add(add(correlatedMove, independentMove), drift)));
  }
}
