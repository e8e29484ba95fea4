// Four xoshiro128+ generators side by side (Blackman and Vigna 2021), seeded by SplitMix64.
import { HALF_ROW_BYTES, NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { add, entry, half, linearTerms, log, mul, mulAdd, one, positivePart, splat, square, sub } from './simd';

const STATE_BYTES: usize = 64;
const state = memory.data(<i32>ROW_BYTES, 16);
const bits = memory.data(<i32>ROW_BYTES, 16);

const GOLDEN_GAMMA: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_MULTIPLIER: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_MULTIPLIER: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;

function mix(key: u64): u64 {
  let mixed = key + GOLDEN_GAMMA;
  mixed = (mixed ^ (mixed >> 30)) * FIRST_MULTIPLIER;
  mixed = (mixed ^ (mixed >> 27)) * SECOND_MULTIPLIER;
  return mixed ^ (mixed >> 31);
}

export function keyOf(seed: f64, block: u32, stream: u32): u64 {
  return mix(mix(<u64>seed) ^ (((<u64>block) << 32) | <u64>stream));
}

/** What is drawn next depends on these three alone: not on the thread, the book or the other cells. */
export function openStream(seed: f64, block: u32, stream: u32): void {
  const key = keyOf(seed, block, stream);
  for (let at: usize = 0; at < STATE_BYTES; at += 8) store<u64>(state + at, mix(key + <u64>at * GOLDEN_GAMMA));
}

export function drawBits(target: usize, bytes: usize): void {
  let first = v128.load(state);
  let second = v128.load(state, 16);
  let third = v128.load(state, 32);
  let fourth = v128.load(state, 48);
  for (let at: usize = 0; at < bytes; at += VECTOR_BYTES) {
    v128.store(target + at, i32x4.add(first, fourth));
    const shifted = i32x4.shl(second, 9);
    third = v128.xor(third, first);
    fourth = v128.xor(fourth, second);
    second = v128.xor(second, third);
    first = v128.xor(first, fourth);
    third = v128.xor(third, shifted);
    fourth = v128.or(i32x4.shl(fourth, 11), i32x4.shr_u(fourth, 21));
  }
  v128.store(state, first);
  v128.store(state, second, 16);
  v128.store(state, third, 32);
  v128.store(state, fourth, 48);
}

const PER_INTEGER: f32 = 1.0 / 2147483648.0;

const UNIFORM_SCALING = memory.data<f32>([PER_INTEGER / 2, PER_INTEGER]);
const ANGLE_SCALING = memory.data<f32>([(PER_INTEGER * Mathf.PI) / 4]);
const SINE_SERIES = memory.data<f32>([1, -1.0 / 6, 1.0 / 120, -1.0 / 5040]);

/** In (0, 1]. */
export function uniformOf(randomBits: v128): v128 {
  return linearTerms(UNIFORM_SCALING, 0, f32x4.convert_i32x4_s(i32x4.shr_u(randomBits, 1)));
}

export function exponentialOf(randomBits: v128): v128 {
  return positivePart(sub(splat(0), log(uniformOf(randomBits))));
}

/** Box and Muller's transform. */
export function storeNormalPair(first: usize, second: usize, exponential: v128, angleBits: v128): void {
  const radius = f32x4.sqrt(add(exponential, exponential));
  // Half the angle lies within pi / 4 of zero, where the sine's series is short. The top bit picks the half circle.
  const halfAngle = mul(f32x4.convert_i32x4_s(i32x4.shl(angleBits, 1)), entry(ANGLE_SCALING, 0));
  const squared = square(halfAngle);
  const sine = mul(
    halfAngle,
    mulAdd(square(squared), linearTerms(SINE_SERIES, 2, squared), linearTerms(SINE_SERIES, 0, squared)),
  );
  const cosineSquared = sub(one(), square(sine));
  const signedRadius = v128.xor(radius, i32x4.shl(i32x4.shr_u(angleBits, 31), 31));
  v128.store(first, mul(signedRadius, sub(cosineSquared, square(sine))));
  v128.store(second, mul(mul(radius, add(sine, sine)), f32x4.sqrt(cosineSquared)));
}

export function drawExponentialsOver(row: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR_BYTES) v128.store(row + at, exponentialOf(v128.load(row + at)));
}

function drawHalfOfStep(normals: usize): void {
  drawBits(bits, ROW_BYTES);
  drawExponentialsOver(bits, HALF_ROW_BYTES);
  for (let at: usize = 0; at < HALF_ROW_BYTES; at += VECTOR_BYTES) {
    storeNormalPair(normals + at, normals + ROW_BYTES + at, v128.load(bits + at), v128.load(bits + at, HALF_ROW_BYTES));
  }
}

function drawStep(normals: usize, antithetic: bool): void {
  drawHalfOfStep(normals);
  if (!antithetic) {
    drawHalfOfStep(normals + HALF_ROW_BYTES);
    return;
  }
  for (let at = normals; at < normals + HALF_ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(at, sub(splat(0), v128.load(at)), HALF_ROW_BYTES);
    v128.store(at, sub(splat(0), v128.load(at, ROW_BYTES)), ROW_BYTES + HALF_ROW_BYTES);
  }
}

export function drawNormals(normals: usize, steps: usize, antithetic: bool): void {
  for (let step: usize = 0; step < steps; step++) drawStep(normals + step * NORMALS_BYTES, antithetic);
}

/** Halves each step as often as `halvings` says, by the Brownian bridge, so that cells on either grid see one path. */
export function refineNormals(fine: usize, coarse: usize, halvings: usize, steps: usize, antithetic: bool): void {
  let target = fine;
  for (let step: usize = 0; step < steps; step++) {
    const bytes = NORMALS_BYTES << load<u8>(halvings + step);
    divideStep(target, coarse + step * NORMALS_BYTES, bytes, antithetic);
    target += bytes;
  }
}

/** Fills `bytes` from `target` with the parts of the step at `whole`, which may be the first of them. */
function divideStep(target: usize, whole: usize, bytes: usize, antithetic: bool): void {
  if (bytes === NORMALS_BYTES) {
    if (target !== whole) memory.copy(target, whole, NORMALS_BYTES);
    return;
  }
  const rootHalf = f32x4.sqrt(half());
  const second = target + bytes / 2;
  drawStep(second, antithetic);
  for (let at: usize = 0; at < NORMALS_BYTES; at += VECTOR_BYTES) {
    const both = v128.load(whole + at);
    const fresh = v128.load(second + at);
    v128.store(target + at, mul(add(both, fresh), rootHalf));
    v128.store(second + at, mul(sub(both, fresh), rootHalf));
  }
  divideStep(target, target, bytes / 2, antithetic);
  divideStep(second, second, bytes / 2, antithetic);
}

export function drawExponentials(rows: usize, count: usize): void {
  for (let row = rows; row < rows + count * ROW_BYTES; row += ROW_BYTES) {
    drawBits(row, ROW_BYTES);
    drawExponentialsOver(row, ROW_BYTES);
  }
}
