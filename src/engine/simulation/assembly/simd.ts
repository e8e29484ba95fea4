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

const MANTISSA_BITS: i32 = 23;
const BITS_OF_ROOT_HALF: i32 = 0x3f3504f3;

/** Of a positive number: its exponent, and the series of 2 atanh((m - 1) / (m + 1)) for a mantissa m near 1. */
export function log(value: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(value, i32x4.splat(BITS_OF_ROOT_HALF)), MANTISSA_BITS);
  const mantissa = i32x4.sub(value, i32x4.shl(exponent, MANTISSA_BITS));
  const ratio = f32x4.div(sub(mantissa, splat(1)), add(mantissa, splat(1)));
  const squared = square(ratio);
  const series = mulAdd(
    mulAdd(mulAdd(splat(2.0 / 7), squared, splat(2.0 / 5)), squared, splat(2.0 / 3)),
    squared,
    splat(2),
  );
  return mulAdd(f32x4.convert_i32x4_s(exponent), splat(Mathf.LN2), mul(ratio, series));
}

/** Adding this leaves the nearest integer in a float's lowest bits. */
const ROUNDING_SHIFT: f32 = 12582912;
const LARGEST_EXPONENT: f32 = 85;

/** A power of two times Taylor's series of what remains. */
export function exp(value: v128): v128 {
  const bounded = atMost(atLeast(value, splat(-LARGEST_EXPONENT)), splat(LARGEST_EXPONENT));
  const shifted = mulAdd(bounded, splat(Mathf.LOG2E), splat(ROUNDING_SHIFT));
  const rest = sub(bounded, mul(sub(shifted, splat(ROUNDING_SHIFT)), splat(Mathf.LN2)));
  const squared = square(rest);
  const high = mulAdd(squared, splat(1.0 / 720), mulAdd(rest, splat(1.0 / 120), splat(1.0 / 24)));
  const middle = mulAdd(squared, high, mulAdd(rest, splat(1.0 / 6), splat(0.5)));
  const series = add(mulAdd(squared, middle, rest), splat(1));
  return mul(series, i32x4.add(i32x4.shl(shifted, MANTISSA_BITS), splat(1)));
}
