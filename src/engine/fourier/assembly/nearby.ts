// Exponentials and logarithms are half the cost of a transform. A bumped model takes them at almost the same arguments
// as the model itself, so there two terms of Taylor's series about those serve.
import { Complex, LANE_BYTES, PART_BYTES } from './complex';
import { multiplyAdd } from './elementary';

const SITE_COUNT = 10;

/** A place in the formulas, with the model's own argument and value there. Zero where it did not come by. */
@unmanaged
class Site {
  argument: usize;
  value: usize;
}

const SITES = memory.data(SITE_COUNT * offsetof<Site>(), 8);
let isBumped = false;

export function beginModel(): void {
  memory.fill(SITES, 0, SITE_COUNT * offsetof<Site>());
  isBumped = false;
}

export function beginBumps(): void {
  isBumped = true;
}

function siteAt(index: i32): Site {
  return changetype<Site>(SITES + index * offsetof<Site>());
}

function noted(site: Site, argument: Complex, value: Complex): Complex {
  if (!isBumped) {
    site.argument = changetype<usize>(argument);
    site.value = changetype<usize>(value);
  }
  return value;
}

/** exp(argument) - 1. */
export function expm1At(index: i32, argument: Complex): Complex {
  const site = siteAt(index);
  if (!isBumped || site.value === 0) return noted(site, argument, argument.expm1());
  const origin = changetype<Complex>(site.argument);
  const known = changetype<Complex>(site.value);
  const result = Complex.create();
  for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
    const x = f64x2.sub(argument.real(lane), origin.real(lane));
    const y = f64x2.sub(argument.imaginary(lane), origin.imaginary(lane));
    // exp(step) - 1, and then exp(origin).
    const a = multiplyAdd(f64x2.sub(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.splat(0.5), x);
    const b = multiplyAdd(x, y, y);
    const c = f64x2.add(known.real(lane), f64x2.splat(1));
    const d = known.imaginary(lane);
    const real = f64x2.add(f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d)), known.real(lane));
    result.put(lane, real, f64x2.add(multiplyAdd(a, d, f64x2.mul(b, c)), d));
  }
  return result;
}

/** The principal ln(1 + argument). */
export function log1pAt(index: i32, argument: Complex): Complex {
  const site = siteAt(index);
  if (!isBumped || site.value === 0) return noted(site, argument, argument.log1p());
  const origin = changetype<Complex>(site.argument);
  const known = changetype<Complex>(site.value);
  const result = Complex.create();
  const ones = f64x2.splat(1);
  for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
    const a = f64x2.sub(argument.real(lane), origin.real(lane));
    const b = f64x2.sub(argument.imaginary(lane), origin.imaginary(lane));
    const c = f64x2.add(origin.real(lane), ones);
    const d = origin.imaginary(lane);
    // The step over 1 + origin.
    const scale = f64x2.div(ones, multiplyAdd(c, c, f64x2.mul(d, d)));
    const x = f64x2.mul(multiplyAdd(a, c, f64x2.mul(b, d)), scale);
    const y = f64x2.mul(f64x2.sub(f64x2.mul(b, c), f64x2.mul(a, d)), scale);
    const real = multiplyAdd(f64x2.sub(f64x2.mul(y, y), f64x2.mul(x, x)), f64x2.splat(0.5), x);
    const imaginary = f64x2.sub(y, f64x2.mul(x, y));
    result.put(lane, f64x2.add(known.real(lane), real), f64x2.add(known.imaginary(lane), imaginary));
  }
  return result;
}

/** ln(1 + argument) / argument, which is 1 at 0. */
export function relativeLog1pAt(index: i32, argument: Complex): Complex {
  const nonZero = argument.affine(1, 1e-100);
  return log1pAt(index, nonZero).over(nonZero);
}
