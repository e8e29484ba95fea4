// Elementary functions of two doubles at once, to about the last digit. WebAssembly has none of its own.

const EXP_TERMS = 14;
const TRIGONOMETRIC_TERMS = 8;
const ARCTANGENT_TERMS = 12;
/** (exp(x) - 1) / x, in powers of x. */
const EXP_SERIES = memory.data(EXP_TERMS * 8, 8);
/** sin(x) / x and (1 - cos(x)) / x^2, in powers of -x^2. */
const SINE_SERIES = memory.data(TRIGONOMETRIC_TERMS * 8, 8);
const COSINE_SERIES = memory.data(TRIGONOMETRIC_TERMS * 8, 8);
/** atanh(x) / x in powers of x^2, which is also atan(x) / x in powers of -x^2. */
const ARCTANGENT_SERIES = memory.data(ARCTANGENT_TERMS * 8, 8);

// The leading parts have few digits, so that their whole multiples are exact.
const LN2_LEADING = 0.6931471803691238;
const LN2_REST = 1.9082149292705877e-10;
const HALF_PI_LEADING = 1.5707963267341256;
const HALF_PI_REST = 6.077100506506192e-11;
/** Adding it rounds to a whole number and leaves that number in the low bits. */
const ROUNDER = 6755399441055744.0;
const EXPONENT_SHIFT = 52;
const EXPONENT_BIAS = 1023;
const TAN_SIXTEENTH_PI = 0.198912367379658;
const TAN_THREE_SIXTEENTHS_PI = 0.6681786379192989;

function tabulateSeries(): void {
  let factorial = 1.0;
  for (let order = 1; order <= 2 * TRIGONOMETRIC_TERMS; order++) {
    factorial *= order;
    if (order <= EXP_TERMS) store<f64>(EXP_SERIES + 8 * (order - 1), 1 / factorial);
    store<f64>((order % 2 === 1 ? SINE_SERIES : COSINE_SERIES) + 8 * ((order - 1) / 2), 1 / factorial);
  }
  for (let term = 0; term < ARCTANGENT_TERMS; term++) store<f64>(ARCTANGENT_SERIES + 8 * term, 1.0 / (2 * term + 1));
}
tabulateSeries();

function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** a b + c. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Horner's rule on the even and the odd terms side by side, which halves the wait for each product. */
function polynomial(x: v128, series: usize, terms: i32): v128 {
  const square = f64x2.mul(x, x);
  let term = series + 8 * (terms - 2);
  let even = v128.load64_splat(term);
  let odd = v128.load64_splat(term, 8);
  do {
    term -= 16;
    even = multiplyAdd(even, square, v128.load64_splat(term));
    odd = multiplyAdd(odd, square, v128.load64_splat(term, 8));
  } while (term !== series);
  return multiplyAdd(odd, x, even);
}

export function expm1(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, both(-100)), both(700));
  const rounded = multiplyAdd(x, both(Math.LOG2E), both(ROUNDER));
  const doublings = f64x2.sub(rounded, both(ROUNDER));
  const rest = multiplyAdd(doublings, both(-LN2_REST), multiplyAdd(doublings, both(-LN2_LEADING), x));
  const power = i64x2.shl(i64x2.add(rounded, i64x2.splat(EXPONENT_BIAS)), EXPONENT_SHIFT);
  return multiplyAdd(f64x2.mul(power, rest), polynomial(rest, EXP_SERIES, EXP_TERMS), f64x2.sub(power, both(1)));
}

/** Stores cos(x) - 1 and sin(x). */
export function storeRotation(x: v128, cosineLessOneAt: usize, sineAt: usize): void {
  const quadrant = multiplyAdd(x, both(2 / Math.PI), both(ROUNDER));
  const turns = f64x2.sub(quadrant, both(ROUNDER));
  const rest = multiplyAdd(turns, both(-HALF_PI_REST), multiplyAdd(turns, both(-HALF_PI_LEADING), x));
  const negativeSquare = f64x2.neg(f64x2.mul(rest, rest));
  const sine = f64x2.mul(rest, polynomial(negativeSquare, SINE_SERIES, TRIGONOMETRIC_TERMS));
  const cosineLessOne = f64x2.mul(negativeSquare, polynomial(negativeSquare, COSINE_SERIES, TRIGONOMETRIC_TERMS));
  const cosine = f64x2.add(cosineLessOne, both(1));
  const oddQuadrant = i64x2.shr_s(i64x2.shl(quadrant, 63), 63);
  const halfTurnSign = i64x2.shl(i64x2.shr_u(quadrant, 1), 63);
  const turnedCosine = v128.xor(v128.bitselect(f64x2.neg(sine), cosine, oddQuadrant), halfTurnSign);
  const unturned = f64x2.eq(turns, both(0));
  v128.store(cosineLessOneAt, v128.bitselect(cosineLessOne, f64x2.sub(turnedCosine, both(1)), unturned));
  v128.store(sineAt, v128.xor(v128.bitselect(cosine, sine, oddQuadrant), halfTurnSign));
}

/** ln(x), given x - 1 as well, which keeps the digits near 1. */
export function logarithm(x: v128, xLessOne: v128): v128 {
  const exponent = i64x2.sub(i64x2.shr_u(f64x2.mul(x, both(Math.SQRT2)), EXPONENT_SHIFT), i64x2.splat(EXPONENT_BIAS));
  const mantissa = i64x2.sub(x, i64x2.shl(exponent, EXPONENT_SHIFT));
  const doublings = f64x2.sub(i64x2.add(exponent, both(ROUNDER)), both(ROUNDER));
  const excess = v128.bitselect(xLessOne, f64x2.sub(mantissa, both(1)), f64x2.eq(doublings, both(0)));
  const ratio = f64x2.div(excess, f64x2.add(excess, both(2)));
  const series = polynomial(f64x2.mul(ratio, ratio), ARCTANGENT_SERIES, ARCTANGENT_TERMS);
  return multiplyAdd(f64x2.add(ratio, ratio), series, f64x2.mul(doublings, both(Math.LN2)));
}

export function atan2(y: v128, x: v128): v128 {
  const small = f64x2.pmin(f64x2.abs(x), f64x2.abs(y));
  const large = f64x2.pmax(f64x2.abs(x), f64x2.abs(y));
  // Turn by the nearest of 0, pi/8 and pi/4, which leaves an angle small enough for the series.
  const pastFirst = f64x2.gt(small, f64x2.mul(large, both(TAN_SIXTEENTH_PI)));
  const pastSecond = f64x2.gt(small, f64x2.mul(large, both(TAN_THREE_SIXTEENTHS_PI)));
  const turn = v128.bitselect(both(Math.PI / 4), v128.and(both(Math.PI / 8), pastFirst), pastSecond);
  const slope = v128.bitselect(both(1), v128.and(both(Math.SQRT2 - 1), pastFirst), pastSecond);
  const rest = f64x2.div(f64x2.sub(small, f64x2.mul(slope, large)), multiplyAdd(slope, small, large));
  const series = polynomial(f64x2.neg(f64x2.mul(rest, rest)), ARCTANGENT_SERIES, ARCTANGENT_TERMS);
  let angle = multiplyAdd(rest, series, turn);
  angle = v128.bitselect(f64x2.sub(both(Math.PI / 2), angle), angle, f64x2.gt(f64x2.abs(y), f64x2.abs(x)));
  angle = v128.bitselect(f64x2.sub(both(Math.PI), angle), angle, f64x2.lt(x, both(0)));
  return withSignOf(angle, y);
}

/** `magnitude` is not negative. */
function withSignOf(magnitude: v128, sign: v128): v128 {
  return v128.or(magnitude, v128.and(sign, i64x2.splat(i64.MIN_VALUE)));
}
