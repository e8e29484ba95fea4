// Andersen (2008), sections 3.2 and 4.2. The step is carried by the innovation (v' - E[v']) / volOfVol, which keeps its
// digits however small volOfVol is.
import { ROW_BYTES, scratchRow, VECTOR_BYTES } from '../row';
import { add, atLeast, log, mul, mulAdd, positivePart, splat, square, sub } from '../simd';
import { coefficient, stepVariance, volatilityState } from '../state';

const DRIFT = 0;
const MEAN_SLOPE = 1;
const MEAN_LEVEL = 2;
const SPREAD_SLOPE = 3;
const SPREAD_LEVEL = 4;
const VOL_OF_VOL = 5;
const INVERSE_VOL_OF_VOL = 6;
const END_WEIGHT = 7;
const INTEGRAL_LEVEL = 8;
const INDEPENDENT_SHARE = 9;
const LOADING = 10;
const CORRECTION_SLOPE = 11;
const LARGEST_PSI = 12;

/** Of psi, the next variance's own variance over its squared mean: above it the exponential branch is taken. */
const CRITICAL_PSI: f32 = 1.5;

const innovations = scratchRow();
const psis = scratchRow();
const exponentialOffsets = scratchRow();

/** `coefficients` make the log spot a martingale under the variance's true law. */
export function quadraticExponentialStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  drawQuadratic(coefficients, normals);
  if (f32x4.extract_lane(coefficient(coefficients, LARGEST_PSI), 0) > CRITICAL_PSI) {
    drawExponential(coefficients, normals, findExponentialVectors(coefficients));
  }
  advance(coefficients, normals, from, to);
}

/** With Andersen's correction of section 4.3, which is exact for the scheme's own law at any step size. */
export function correctedQuadraticExponentialStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(
      to + at,
      sub(v128.load(from + at), logGrowthOfInnovation(coefficients, v128.load(volatilityState + at))),
    );
  }
  quadraticExponentialStep(coefficients, normals, to, to);
}

function meanOf(coefficients: usize, variance: v128): v128 {
  return mulAdd(variance, coefficient(coefficients, MEAN_SLOPE), coefficient(coefficients, MEAN_LEVEL));
}

/** The innovation's variance. */
function spreadOf(coefficients: usize, variance: v128): v128 {
  return mulAdd(variance, coefficient(coefficients, SPREAD_SLOPE), coefficient(coefficients, SPREAD_LEVEL));
}

/** On the quadratic branch the innovation is g Z + h (Z^2 - 1), with g^2 + 2 h^2 its variance. This is h. */
function curvatureOf(mean: v128, spread: v128, halfSquaredVolOfVol: v128, inverseVolOfVol: v128): v128 {
  const centre = f32x4.sqrt(positivePart(sub(square(mean), mul(halfSquaredVolOfVol, spread))));
  return mul(sub(mean, centre), inverseVolOfVol);
}

function drawQuadratic(coefficients: usize, normals: usize): void {
  const meanSlope = coefficient(coefficients, MEAN_SLOPE);
  const meanLevel = coefficient(coefficients, MEAN_LEVEL);
  const spreadSlope = coefficient(coefficients, SPREAD_SLOPE);
  const spreadLevel = coefficient(coefficients, SPREAD_LEVEL);
  const halfSquaredVolOfVol = mul(square(coefficient(coefficients, VOL_OF_VOL)), splat(0.5));
  const inverseVolOfVol = coefficient(coefficients, INVERSE_VOL_OF_VOL);
  const state = volatilityState;
  const target = innovations;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(state + at);
    const normal = v128.load(normals + at);
    const spread = mulAdd(variance, spreadSlope, spreadLevel);
    const curvature = curvatureOf(mulAdd(variance, meanSlope, meanLevel), spread, halfSquaredVolOfVol, inverseVolOfVol);
    const slope = f32x4.sqrt(positivePart(sub(spread, mul(curvature, add(curvature, curvature)))));
    v128.store(target + at, mulAdd(slope, normal, mul(curvature, sub(square(normal), splat(1)))));
  }
}

function psiOf(mean: v128, spread: v128, squaredVolOfVol: v128): v128 {
  return f32x4.div(mul(squaredVolOfVol, spread), square(mean));
}

/** Lists, without a branch to mispredict, the vectors with a path on the exponential branch. Returns their number. */
function findExponentialVectors(coefficients: usize): usize {
  const squaredVolOfVol = square(coefficient(coefficients, VOL_OF_VOL));
  let count: usize = 0;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(volatilityState + at);
    const psi = psiOf(meanOf(coefficients, variance), spreadOf(coefficients, variance), squaredVolOfVol);
    v128.store(psis + at, psi);
    store<usize>(exponentialOffsets + 4 * count, at);
    count += <usize>(i32x4.bitmask(f32x4.gt(psi, splat(CRITICAL_PSI))) !== 0);
  }
  return count;
}

/**
 * -ln(1 - Phi(z)), a unit exponential that rises with the normal. A least-squares fit on [-0.9, 6], with a mean error
 * under 5e-6; below that range the exponential branch is always at its atom.
 */
function exponentialOfNormal(normal: v128): v128 {
  const z = atLeast(normal, splat(-0.9));
  const squared = square(z);
  const high = mulAdd(squared, splat(-1.70417679e-5), mulAdd(z, splat(4.47453339e-4), splat(-5.17153389e-3)));
  const middle = mulAdd(squared, high, mulAdd(z, splat(0.0361144522), splat(0.318735583)));
  return mulAdd(squared, middle, mulAdd(z, splat(0.797850856), splat(0.6930999)));
}

function drawExponential(coefficients: usize, normals: usize, count: usize): void {
  const inverseVolOfVol = coefficient(coefficients, INVERSE_VOL_OF_VOL);
  for (let index: usize = 0; index < count; index++) {
    const at = load<usize>(exponentialOffsets + 4 * index);
    const psi = v128.load(psis + at);
    // One over the probability of not landing on zero.
    const rarity = mulAdd(psi, splat(0.5), splat(0.5));
    const excess = positivePart(sub(exponentialOfNormal(v128.load(normals + at)), log(rarity)));
    const scale = mul(meanOf(coefficients, v128.load(volatilityState + at)), inverseVolOfVol);
    const innovation = mul(scale, sub(mul(rarity, excess), splat(1)));
    v128.store(
      innovations + at,
      v128.bitselect(innovation, v128.load(innovations + at), f32x4.gt(psi, splat(CRITICAL_PSI))),
    );
  }
}

function advance(coefficients: usize, normals: usize, from: usize, to: usize): void {
  const drift = coefficient(coefficients, DRIFT);
  const meanSlope = coefficient(coefficients, MEAN_SLOPE);
  const meanLevel = coefficient(coefficients, MEAN_LEVEL);
  const volOfVol = coefficient(coefficients, VOL_OF_VOL);
  const endWeight = coefficient(coefficients, END_WEIGHT);
  const integralLevel = coefficient(coefficients, INTEGRAL_LEVEL);
  const independentShare = coefficient(coefficients, INDEPENDENT_SHARE);
  const loading = coefficient(coefficients, LOADING);
  const correctionSlope = coefficient(coefficients, CORRECTION_SLOPE);
  const state = volatilityState;
  const source = innovations;
  const integrals = stepVariance;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = v128.load(state + at);
    const innovation = v128.load(source + at);
    const next = positivePart(mulAdd(volOfVol, innovation, mulAdd(variance, meanSlope, meanLevel)));
    const integral = mulAdd(add(variance, next), endWeight, integralLevel);
    const independent = mul(independentShare, integral);
    const correlatedMove = mulAdd(loading, innovation, mulAdd(correctionSlope, variance, drift));
    const move = mulAdd(
      f32x4.sqrt(independent),
      v128.load(normals + at, ROW_BYTES),
      mulAdd(independent, splat(-0.5), correlatedMove),
    );
    v128.store(state + at, next);
    v128.store(integrals + at, integral);
    v128.store(to + at, add(v128.load(from + at), move));
  }
}

/** ln E[exp(loading x innovation)] on whichever branch the variance takes. */
function logGrowthOfInnovation(coefficients: usize, variance: v128): v128 {
  const one = splat(1);
  const half = splat(0.5);
  const loading = coefficient(coefficients, LOADING);
  const inverseVolOfVol = coefficient(coefficients, INVERSE_VOL_OF_VOL);
  const squaredVolOfVol = square(coefficient(coefficients, VOL_OF_VOL));
  const mean = meanOf(coefficients, variance);
  const spread = spreadOf(coefficients, variance);

  const curvature = curvatureOf(mean, spread, mul(squaredVolOfVol, half), inverseVolOfVol);
  const squaredSlope = positivePart(sub(spread, mul(curvature, add(curvature, curvature))));
  const room = sub(one, mul(loading, add(curvature, curvature)));
  const quadratic = mul(half, sub(f32x4.div(mul(square(loading), squaredSlope), room), add(log(room), sub(one, room))));

  const psi = psiOf(mean, spread, squaredVolOfVol);
  const tilt = mul(mul(loading, inverseVolOfVol), mean);
  const exponential = sub(log(add(one, f32x4.div(tilt, sub(one, mul(tilt, mulAdd(psi, half, half)))))), tilt);
  return v128.bitselect(exponential, quadratic, f32x4.gt(psi, splat(CRITICAL_PSI)));
}
