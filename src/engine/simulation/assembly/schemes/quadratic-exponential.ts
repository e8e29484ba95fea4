// Andersen (2008), sections 3.2 and 4.2. The step is carried by the innovation (v' - E[v']) / volOfVol, which keeps its
// digits however small volOfVol is.
import { Step } from '../records';
import { ROW_BYTES, VECTOR_BYTES } from '../row';
import {
  add,
  atLeast,
  entry,
  half,
  linearTerms,
  log,
  mul,
  mulAdd,
  one,
  positivePart,
  splat,
  square,
  sub,
} from '../simd';
import { stepVariance, volatilityState } from '../state';

const MEAN_SLOPE = 0;
const MEAN_LEVEL = 1;
const SPREAD_SLOPE = 2;
const SPREAD_LEVEL = 3;
const VOL_OF_VOL = 4;
const INVERSE_VOL_OF_VOL = 5;
const END_WEIGHT = 6;
const INTEGRAL_LEVEL = 7;
const INDEPENDENT_SHARE = 8;
const LOADING = 9;
const CORRECTION_SLOPE = 10;
const FIXED_CURVATURE = 11;

/** Of psi, the next variance's own variance over its squared mean: above it the exponential branch is taken. */
const CRITICAL_PSI = memory.data<f32>([1.5]);

const innovations = memory.data(<i32>ROW_BYTES, 16);
const means = memory.data(<i32>ROW_BYTES, 16);
const spreads = memory.data(<i32>ROW_BYTES, 16);
const curvatures = memory.data(<i32>ROW_BYTES, 16);
const logRarities = memory.data(<i32>ROW_BYTES, 16);
const psis = memory.data(<i32>ROW_BYTES, 16);
const exponentialOffsets = memory.data(<i32>ROW_BYTES, 16);

/** The step's drift and correction slope make the spot a martingale under the variance's true law. */
export function quadraticExponentialStep(step: Step, normals: usize, from: usize, to: usize): void {
  drawExponential(step, normals, drawQuadratic(step, normals));
  advance(step, normals, from, to);
}

/** With Andersen's correction of section 4.3, which is exact for the scheme's own law at any step size. */
export function correctedQuadraticExponentialStep(step: Step, normals: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(to + at, sub(v128.load(from + at), logGrowthOfInnovation(step, v128.load(at, volatilityState))));
  }
  quadraticExponentialStep(step, normals, to, to);
}

/**
 * Where 4 kappa theta is at least volOfVol^2, one curvature serves every variance: the next is still never negative and
 * has its exact mean and variance, at half the cost.
 */
export function quadraticStep(step: Step, normals: usize, from: usize, to: usize): void {
  const spreadSlope = entry(step.coefficients, SPREAD_SLOPE);
  const curvature = entry(step.coefficients, FIXED_CURVATURE);
  const level = positivePart(sub(entry(step.coefficients, SPREAD_LEVEL), mul(curvature, add(curvature, curvature))));
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const normal = v128.load(normals + at);
    const slope = f32x4.sqrt(mulAdd(v128.load(at, volatilityState), spreadSlope, level));
    v128.store(at, sub(mul(mulAdd(curvature, normal, slope), normal), curvature), innovations);
  }
  advance(step, normals, from, to);
}

function meanOf(step: Step, variance: v128): v128 {
  return mulAdd(variance, entry(step.coefficients, MEAN_SLOPE), entry(step.coefficients, MEAN_LEVEL));
}

/** The innovation's variance. */
function spreadOf(step: Step, variance: v128): v128 {
  return mulAdd(variance, entry(step.coefficients, SPREAD_SLOPE), entry(step.coefficients, SPREAD_LEVEL));
}

/** On the quadratic branch the innovation is g Z + h (Z^2 - 1), with g^2 + 2 h^2 its variance. This is h. */
function curvatureOf(mean: v128, spread: v128, halfSquaredVolOfVol: v128, inverseVolOfVol: v128): v128 {
  const centre = f32x4.sqrt(positivePart(sub(square(mean), mul(halfSquaredVolOfVol, spread))));
  return mul(sub(mean, centre), inverseVolOfVol);
}

function psiOf(mean: v128, spread: v128, squaredVolOfVol: v128): v128 {
  return f32x4.div(mul(squaredVolOfVol, spread), square(mean));
}

/**
 * Takes every path along the quadratic branch, and lists the vectors with one that belongs on the other. Returns their
 * number. Short loops let the processor overlap more of the square roots' latency.
 */
function drawQuadratic(step: Step, normals: usize): usize {
  const meanSlope = entry(step.coefficients, MEAN_SLOPE);
  const meanLevel = entry(step.coefficients, MEAN_LEVEL);
  const spreadSlope = entry(step.coefficients, SPREAD_SLOPE);
  const spreadLevel = entry(step.coefficients, SPREAD_LEVEL);
  const squaredVolOfVol = square(entry(step.coefficients, VOL_OF_VOL));
  const halfSquaredVolOfVol = mul(squaredVolOfVol, half());
  const inverseVolOfVol = entry(step.coefficients, INVERSE_VOL_OF_VOL);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(at, volatilityState);
    const mean = mulAdd(variance, meanSlope, meanLevel);
    const spread = mulAdd(variance, spreadSlope, spreadLevel);
    v128.store(at, mean, means);
    v128.store(at, spread, spreads);
    v128.store(at, psiOf(mean, spread, squaredVolOfVol), psis);
    v128.store(at, curvatureOf(mean, spread, halfSquaredVolOfVol, inverseVolOfVol), curvatures);
  }
  let count: usize = 0;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const normal = v128.load(normals + at);
    const curvature = v128.load(at, curvatures);
    const slope = f32x4.sqrt(positivePart(sub(v128.load(at, spreads), mul(curvature, add(curvature, curvature)))));
    v128.store(at, sub(mul(mulAdd(curvature, normal, slope), normal), curvature), innovations);
    store<usize>(4 * count, at, exponentialOffsets);
    count += <usize>(i32x4.bitmask(f32x4.gt(v128.load(at, psis), entry(CRITICAL_PSI, 0))) !== 0);
  }
  return count;
}

/**
 * -ln(1 - Phi(z)), a unit exponential that rises with the normal: the least z of a least-squares fit up to z = 6, and
 * its coefficients. The mean error is under 5e-6. Below that z the exponential branch is always at its atom.
 */
const EXPONENTIAL_FIT = memory.data<f32>([
  -0.9, 0.6930999, 0.7978509, 0.3187356, 0.03611445, -5.171534e-3, 4.474533e-4, -1.704177e-5,
]);

function exponentialOfNormal(normal: v128): v128 {
  const z = atLeast(normal, entry(EXPONENTIAL_FIT, 0));
  const squared = square(z);
  const high = mulAdd(squared, entry(EXPONENTIAL_FIT, 7), linearTerms(EXPONENTIAL_FIT, 5, z));
  return mulAdd(squared, mulAdd(squared, high, linearTerms(EXPONENTIAL_FIT, 3, z)), linearTerms(EXPONENTIAL_FIT, 1, z));
}

/** One over the probability that the exponential branch does not land on zero. */
function rarityOf(psi: v128): v128 {
  return mulAdd(psi, half(), half());
}

function drawExponential(step: Step, normals: usize, count: usize): void {
  const inverseVolOfVol = entry(step.coefficients, INVERSE_VOL_OF_VOL);
  for (let index: usize = 0; index < count; index++) {
    const at = load<usize>(4 * index, exponentialOffsets);
    v128.store(at, log(rarityOf(v128.load(at, psis))), logRarities);
  }
  for (let index: usize = 0; index < count; index++) {
    const at = load<usize>(4 * index, exponentialOffsets);
    const psi = v128.load(at, psis);
    const excess = positivePart(sub(exponentialOfNormal(v128.load(normals + at)), v128.load(at, logRarities)));
    const innovation = mul(mul(v128.load(at, means), inverseVolOfVol), sub(mul(rarityOf(psi), excess), one()));
    v128.store(
      at,
      v128.bitselect(innovation, v128.load(at, innovations), f32x4.gt(psi, entry(CRITICAL_PSI, 0))),
      innovations,
    );
  }
}

function advance(step: Step, normals: usize, from: usize, to: usize): void {
  const drift = splat(step.drift);
  const meanSlope = entry(step.coefficients, MEAN_SLOPE);
  const meanLevel = entry(step.coefficients, MEAN_LEVEL);
  const volOfVol = entry(step.coefficients, VOL_OF_VOL);
  const endWeight = entry(step.coefficients, END_WEIGHT);
  const integralLevel = entry(step.coefficients, INTEGRAL_LEVEL);
  const independentShare = entry(step.coefficients, INDEPENDENT_SHARE);
  const loading = entry(step.coefficients, LOADING);
  const correctionSlope = entry(step.coefficients, CORRECTION_SLOPE);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(at, volatilityState);
    const innovation = v128.load(at, innovations);
    const next = positivePart(mulAdd(volOfVol, innovation, mulAdd(variance, meanSlope, meanLevel)));
    const integral = mulAdd(add(variance, next), endWeight, integralLevel);
    const independent = mul(independentShare, integral);
    const correlatedMove = mulAdd(loading, innovation, mulAdd(correctionSlope, variance, drift));
    const move = mulAdd(
      f32x4.sqrt(independent),
      v128.load(normals + at, ROW_BYTES),
      sub(correlatedMove, mul(independent, half())),
    );
    v128.store(at, next, volatilityState);
    v128.store(at, integral, stepVariance);
    v128.store(to + at, add(v128.load(from + at), move));
  }
}

/** ln E[exp(loading x innovation)] on whichever branch the variance takes. */
function logGrowthOfInnovation(step: Step, variance: v128): v128 {
  const loading = entry(step.coefficients, LOADING);
  const inverseVolOfVol = entry(step.coefficients, INVERSE_VOL_OF_VOL);
  const squaredVolOfVol = square(entry(step.coefficients, VOL_OF_VOL));
  const mean = meanOf(step, variance);
  const spread = spreadOf(step, variance);

  const curvature = curvatureOf(mean, spread, mul(squaredVolOfVol, half()), inverseVolOfVol);
  const squaredSlope = positivePart(sub(spread, mul(curvature, add(curvature, curvature))));
  const room = sub(one(), mul(loading, add(curvature, curvature)));
  const quadratic = mul(
    half(),
    sub(f32x4.div(mul(square(loading), squaredSlope), room), add(log(room), sub(one(), room))),
  );

  const psi = psiOf(mean, spread, squaredVolOfVol);
  const tilt = mul(mul(loading, inverseVolOfVol), mean);
  const exponential = sub(log(add(one(), f32x4.div(tilt, sub(one(), mul(tilt, rarityOf(psi)))))), tilt);
  return v128.bitselect(exponential, quadratic, f32x4.gt(psi, entry(CRITICAL_PSI, 0)));
}
