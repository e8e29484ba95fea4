// A stride is one step of the model over several dates. The closes within it are a Brownian bridge between its ends, with
// the stride's own variance, and bent to the second order because that variance moves with the spot.
import { drawNormals, openStream } from './random';
import { Stop, stopAt } from './records';
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { add, atLeast, atMost, entry, half, mul, mulAdd, one, positivePart, splat, square, sub } from './simd';
import { stepVariance, varianceSlopes } from './state';

/** Where each path began the stride, plus its jumps so far. */
export const origins = memory.data(<i32>ROW_BYTES, 16);
/** Beyond the forward's growth. */
const moves = memory.data(<i32>ROW_BYTES, 16);
const deviations = memory.data(<i32>ROW_BYTES, 16);
const bends = memory.data(<i32>ROW_BYTES, 16);
const variances = memory.data(<i32>ROW_BYTES, 16);

/** A quarter, a variance that keeps a still path from dividing by zero, and a third. */
const CONSTANTS = memory.data<f32>([0.25, 1e-14, 1.0 / 3]);

/**
 * Fills a row of `wobbles` for each stop within the listed strides: a Brownian bridge from 0 to 0 over a unit of time. Each
 * stride has its own stream, so leaving one out changes no other.
 */
export function drawWobbles(
  wobbles: usize,
  stops: usize,
  strides: usize,
  count: usize,
  seed: f64,
  block: u32,
  firstStream: u32,
  antithetic: bool,
): void {
  for (let stride = strides; stride < strides + 12 * count; stride += 12) {
    const first = load<usize>(stride, 4);
    const within = load<usize>(stride, 8) - 1;
    openStream(seed, block, firstStream + load<u32>(stride));
    drawNormals(wobbles + first * ROW_BYTES, (within + 1) / 2, antithetic);
    let left: f32 = 1;
    for (let index = first; index < first + within; index++) {
      const rest = max(<f32>1 - stopAt(stops, index).share, 0);
      const kept = left > 0 ? rest / left : 0;
      const row = wobbles + index * ROW_BYTES;
      bridgeOn(row, index > first ? row - ROW_BYTES : row, index > first ? kept : 0, Mathf.sqrt((left - rest) * kept));
      left = rest;
    }
  }
}

function bridgeOn(row: usize, earlier: usize, kept: f32, deviation: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(row + at, mulAdd(v128.load(earlier + at), splat(kept), mul(v128.load(row + at), splat(deviation))));
  }
}

/** Straight after the step from `from` to `to`. */
export function beginStride(from: usize, to: usize, growth: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const origin = v128.load(from + at);
    v128.store(at, origin, origins);
    v128.store(at, sub(sub(v128.load(to + at), origin), splat(growth)), moves);
  }
}

/** Straight after `beginStride`, where a date within it is read. Near a variance of zero the bend is held in bounds. */
export function shapeStride(): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = atLeast(v128.load(at, stepVariance), entry(CONSTANTS, 1));
    const squaredMove = square(v128.load(at, moves));
    const wanted = f32x4.div(mul(v128.load(at, varianceSlopes), entry(CONSTANTS, 0)), variance);
    const most = f32x4.div(half(), f32x4.sqrt(add(variance, squaredMove)));
    const bend = atLeast(atMost(wanted, most), f32x4.neg(most));
    // The bend brings variance of its own.
    const added = mul(mul(square(bend), entry(CONSTANTS, 2)), add(add(variance, variance), squaredMove));
    const plain = f32x4.div(variance, add(one(), added));
    v128.store(at, bend, bends);
    v128.store(at, plain, variances);
    v128.store(at, f32x4.sqrt(plain), deviations);
  }
}

export function fillIn(stop: Stop, wobbles: usize, to: usize): void {
  const share = splat(stop.share);
  const growth = splat(stop.growth);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const move = v128.load(at, moves);
    const plain = mulAdd(share, move, mul(v128.load(at, deviations), v128.load(wobbles + at)));
    const bent = mulAdd(mul(v128.load(at, bends), plain), sub(plain, move), plain);
    v128.store(to + at, add(v128.load(at, origins), add(bent, growth)));
  }
}

export function endStride(stop: Stop, to: usize): void {
  const growth = splat(stop.growth);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(to + at, add(v128.load(at, origins), add(v128.load(at, moves), growth)));
  }
}

/**
 * Gives the bridge of the extremes the variance between two stops that are `share` of the stride apart, and its slope.
 * `growth` is the forward's, halfway between them: a dividend moves the spot but not the variance.
 */
export function shareVariance(share: f32, growth: f32, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const variance = mul(v128.load(at, variances), splat(share));
    const slope = mul(mul(v128.load(at, bends), splat(4)), variance);
    const ends = sub(add(v128.load(from + at), v128.load(to + at)), v128.load(at, moves));
    const offCentre = sub(mul(ends, half()), add(v128.load(at, origins), splat(growth)));
    v128.store(at, positivePart(mulAdd(slope, offCentre, variance)), stepVariance);
    v128.store(at, slope, varianceSlopes);
  }
}
