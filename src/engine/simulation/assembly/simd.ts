// Arithmetic on four 32-bit floats.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(left: v128, right: v128): v128 {
  return f32x4.add(left, right);
}

export function sub(left: v128, right: v128): v128 {
  return f32x4.sub(left, right);
}

export function mul(left: v128, right: v128): v128 {
  return f32x4.mul(left, right);
}

export function mulAdd(left: v128, right: v128, addend: v128): v128 {
  return add(mul(left, right), addend);
}

export function square(value: v128): v128 {
  return mul(value, value);
}

/** A NaN in `value` survives, so a failed path cannot pass for a good one. */
export function atLeast(value: v128, floor: v128): v128 {
  return f32x4.pmax(value, floor);
}

export function atMost(value: v128, cap: v128): v128 {
  return f32x4.pmin(value, cap);
}

export function positivePart(value: v128): v128 {
  return atLeast(value, splat(0));
}

/** Entry `index` of a table of floats. V8 builds a literal vector anew at each use, which costs more than this load. */
export function entry(table: usize, index: usize): v128 {
  return v128.load32_splat(table + 4 * index);
}

const COMMON = memory.data<f32>([1, 0.5, Mathf.LN2]);

export function one(): v128 {
  return entry(COMMON, 0);
}

export function half(): v128 {
  return entry(COMMON, 1);
}

function logOfTwo(): v128 {
  return entry(COMMON, 2);
}

/** The two terms of a polynomial in `value` whose coefficients are entries `index` and `index + 1`. */
export function linearTerms(table: usize, index: usize, value: v128): v128 {
  return mulAdd(value, entry(table, index + 1), entry(table, index));
}

const MANTISSA_BITS: i32 = 23;
const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);
const LOG_SERIES = memory.data<f32>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7]);

/** Of a positive number: its exponent, and the series of 2 atanh((m - 1) / (m + 1)) for a mantissa m near 1. */
export function log(value: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(value, entry(ROOT_HALF, 0)), MANTISSA_BITS);
  const mantissa = i32x4.sub(value, i32x4.shl(exponent, MANTISSA_BITS));
  const ratio = f32x4.div(sub(mantissa, one()), add(mantissa, one()));
  const squared = square(ratio);
  const series = mulAdd(square(squared), linearTerms(LOG_SERIES, 2, squared), linearTerms(LOG_SERIES, 0, squared));
  return mulAdd(f32x4.convert_i32x4_s(exponent), logOfTwo(), mul(ratio, series));
}

/** The range of exponents, log2(e), and a number whose addition leaves the nearest integer in a float's lowest bits. */
const EXP_SCALING = memory.data<f32>([-85, 85, Mathf.LOG2E, 12582912]);
const EXP_SERIES = memory.data<f32>([1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720]);

/** A power of two times Taylor's series of what remains. */
export function exp(value: v128): v128 {
  const bounded = atMost(atLeast(value, entry(EXP_SCALING, 0)), entry(EXP_SCALING, 1));
  const shifted = mulAdd(bounded, entry(EXP_SCALING, 2), entry(EXP_SCALING, 3));
  const rest = sub(bounded, mul(sub(shifted, entry(EXP_SCALING, 3)), logOfTwo()));
  const squared = square(rest);
  const high = mulAdd(squared, entry(EXP_SERIES, 4), linearTerms(EXP_SERIES, 2, rest));
  const series = add(mulAdd(squared, mulAdd(squared, high, linearTerms(EXP_SERIES, 0, rest)), rest), one());
  return mul(series, i32x4.add(i32x4.shl(shifted, MANTISSA_BITS), one()));
}
