// Sobol points, scrambled by hashing (Burley 2020), and the variates that they give.
import { drawBits, drawExponentialsOver, keyOf, openStream } from './random';
import { HALF_ROW_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { entry, log, mul, mulAdd, one, sub } from './simd';

/** Above every stream of pseudo-random numbers. */
const FIRST_STREAM: u32 = 1 << 31;
const BATCH_STREAMS: u32 = 1 << 20;

/**
 * Fills a row with the bits of one coordinate of successive points, in Gray's order. Where `directions` is 0 they are
 * pseudo-random. An antithetic row ends with the mirror images of its first half.
 */
export function drawCoordinates(
  row: usize,
  directions: usize,
  seed: f64,
  batch: u32,
  dimension: u32,
  firstPoint: u32,
  antithetic: bool,
): void {
  const bytes = antithetic ? HALF_ROW_BYTES : ROW_BYTES;
  const stream = FIRST_STREAM + batch * BATCH_STREAMS + dimension;
  if (directions === 0) {
    openStream(seed, firstPoint, stream);
    drawBits(row, bytes);
  } else {
    listPoints(row, bytes, directions, firstPoint);
    scramble(row, bytes, keyOf(seed, 0, stream));
  }
  if (!antithetic) return;
  for (let at = row; at < row + HALF_ROW_BYTES; at += VECTOR_BYTES)
    v128.store(at, v128.not(v128.load(at)), HALF_ROW_BYTES);
}

function listPoints(row: usize, bytes: usize, directions: usize, firstPoint: u32): void {
  let bits: u32 = 0;
  for (let code = firstPoint ^ (firstPoint >> 1); code !== 0; code &= code - 1) {
    bits ^= load<u32>(directions + 4 * ctz(code));
  }
  let point = firstPoint;
  for (let at = row; at < row + bytes; at += 4) {
    store<u32>(at, bits);
    bits ^= load<u32>(directions + 4 * ctz(++point));
  }
}

const EVEN_MULTIPLIERS = memory.data<u32>([0x6c50b47c, 0xb82f1e52, 0xc7afe638, 0x8d22f6e6]);
const MIRRORED_NIBBLES = memory.data<u8>([0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]);

/** A sum or a product changes each bit by the lower ones alone. On mirrored bits that is Owen's nested scrambling. */
function scramble(row: usize, bytes: usize, key: u64): void {
  const shift = i32x4.splat(<i32>key);
  const oddFactor = i32x4.splat(<i32>(key >> 32) | 1);
  for (let at = row; at < row + bytes; at += VECTOR_BYTES) {
    let bits = i32x4.add(i32x4.mul(v128.load(at), oddFactor), shift);
    bits = v128.xor(bits, i32x4.mul(bits, entry(EVEN_MULTIPLIERS, 0)));
    bits = v128.xor(bits, i32x4.mul(bits, entry(EVEN_MULTIPLIERS, 1)));
    bits = v128.xor(bits, i32x4.mul(bits, entry(EVEN_MULTIPLIERS, 2)));
    bits = v128.xor(bits, i32x4.mul(bits, entry(EVEN_MULTIPLIERS, 3)));
    v128.store(at, mirror(bits));
  }
}

function mirror(bits: v128): v128 {
  const nibbles = v128.load(MIRRORED_NIBBLES);
  const low = i8x16.swizzle(nibbles, v128.and(bits, i8x16.splat(15)));
  const bytes = v128.or(i32x4.shl(low, 4), i8x16.swizzle(nibbles, i8x16.shr_u(bits, 4)));
  return i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

export function toExponentials(row: usize): void {
  drawExponentialsOver(row, ROW_BYTES);
}

/** Giles's (2010) polynomials for the inverse error function, highest power first: in the middle, and in the tails. */
const MIDDLE = memory.data<f32>([
  2.81022636e-8, 3.43273939e-7, -3.5233877e-6, -4.39150654e-6, 2.1858087e-4, -1.25372503e-3, -4.17768164e-3,
  0.246640727, 1.50140941,
]);
const TAILS = memory.data<f32>([
  -2.00214257e-4, 1.00950558e-4, 1.34934322e-3, -3.67342844e-3, 5.73950773e-3, -7.6224613e-3, 9.43887047e-3, 1.00167406,
  2.83297682,
]);
const TERMS: usize = 9;
/** The width of a cell of 24 bits in (-1, 1) and half of it; the polynomials' centres and where they meet; the root of 2. */
const INVERSION = memory.data<f32>([1.0 / 8388608, 0.5 / 8388608, 2.5, 3, 5, Mathf.SQRT2]);

function polynomial(table: usize, value: v128): v128 {
  let total = entry(table, 0);
  for (let term: usize = 1; term < TERMS; term++) total = mulAdd(total, value, entry(table, term));
  return total;
}

/** By inversion, which keeps the points' order. */
export function toNormals(row: usize, antithetic: bool): void {
  for (let at = row; at < row + (antithetic ? HALF_ROW_BYTES : ROW_BYTES); at += VECTOR_BYTES) {
    const cell = i32x4.shr_s(v128.xor(v128.load(at), i32x4.splat(i32.MIN_VALUE)), 8);
    const centred = mulAdd(f32x4.convert_i32x4_s(cell), entry(INVERSION, 0), entry(INVERSION, 1));
    const depth = f32x4.neg(log(mul(sub(one(), centred), f32x4.add(one(), centred))));
    const isTail = f32x4.ge(depth, entry(INVERSION, 4));
    let ratio = polynomial(MIDDLE, sub(depth, entry(INVERSION, 2)));
    if (v128.any_true(isTail)) {
      ratio = v128.bitselect(polynomial(TAILS, sub(f32x4.sqrt(depth), entry(INVERSION, 3))), ratio, isTail);
    }
    const normal = mul(mul(ratio, centred), entry(INVERSION, 5));
    v128.store(at, normal);
    if (antithetic) v128.store(at, f32x4.neg(normal), HALF_ROW_BYTES);
  }
}
