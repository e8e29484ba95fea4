// Gauss-Legendre nodes on [-1, 1], and the Legendre series through values at them.
import { COMPLEX_BYTES, Complex, LANE_BYTES, NODES, PART_BYTES } from './complex';
import { multiplyAdd } from './elementary';

const NEWTON_STEPS = 8;
/** i x, for the rising nodes x. */
export const IMAGINARY_NODES = changetype<Complex>(memory.data(COMPLEX_BYTES, 64));
/** Row j holds node j's share in each coefficient. */
const PROJECTION = memory.data(NODES * PART_BYTES, 64);

function legendre(degree: i32, x: f64): f64 {
  let previous = 0.0;
  let current = 1.0;
  for (let n = 0; n < degree; n++) {
    const next = ((2 * n + 1) * x * current - n * previous) / (n + 1);
    previous = current;
    current = next;
  }
  return current;
}

function slopeOfLast(x: f64): f64 {
  return (NODES * (legendre(NODES - 1, x) - x * legendre(NODES, x))) / (1 - x * x);
}

function tabulate(): void {
  for (let node = 0; node < NODES; node++) {
    let x = -Math.cos((Math.PI * (node + 0.75)) / (NODES + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) x -= legendre(NODES, x) / slopeOfLast(x);
    const weight = 2 / ((1 - x * x) * slopeOfLast(x) * slopeOfLast(x));
    store<f64>(changetype<usize>(IMAGINARY_NODES) + 8 * node, x, PART_BYTES);
    for (let degree = 0; degree < NODES; degree++) {
      store<f64>(PROJECTION + node * PART_BYTES + 8 * degree, (degree + 0.5) * weight * legendre(degree, x));
    }
  }
}
tabulate();

/** Mirror nodes share their even coefficients and oppose their odd ones, which halves the work. */
export function expandInLegendreSeries(values: Complex, coefficients: Complex): void {
  const folded = Complex.create();
  for (let node = 0; node < NODES / 2; node++) {
    const mirror = NODES - 1 - node;
    const real = fold(values.realAt(node), values.realAt(mirror));
    folded.put(node * LANE_BYTES, real, fold(values.imaginaryAt(node), values.imaginaryAt(mirror)));
  }
  for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
    let real = f64x2.splat(0);
    let imaginary = f64x2.splat(0);
    for (let node = 0; node < NODES / 2; node++) {
      const shares = v128.load(PROJECTION + node * PART_BYTES + lane);
      real = multiplyAdd(shares, folded.real(node * LANE_BYTES), real);
      imaginary = multiplyAdd(shares, folded.imaginary(node * LANE_BYTES), imaginary);
    }
    coefficients.put(lane, real, imaginary);
  }
}

function fold(value: f64, mirrored: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(value + mirrored), 1, value - mirrored);
}
