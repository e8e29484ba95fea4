// The hot loops of Fourier pricing, one quadrature panel a call. ../kernel.ts is the other side of this interface.
import {
  allocate,
  COMPLEX_BYTES,
  Complex,
  LANE_BYTES,
  NODES,
  PART_BYTES,
  releaseScratch,
  scratchMark,
} from './complex';
import { multiplyAdd } from './elementary';
import { expandInLegendreSeries, IMAGINARY_NODES } from './legendre';
import { beginBumps, beginModel } from './nearby';
import { Dynamics, Jump, logDiffusionTransform, logJumpTransform, Points, Riccati, solveRiccati } from './transforms';

/** Column 0 is the model itself; the others are the same model with one parameter bumped. */
export const maxColumns = 24;
export const maxJumps = 4;
export const maxStrikes = 256;
export const dynamicsBytes = <i32>(offsetof<Dynamics>() + maxJumps * offsetof<Jump>());
export const dynamicsAt = memory.data(maxColumns * dynamicsBytes, 8);
export const momentsAt = memory.data(maxStrikes * COMPLEX_BYTES, 64);
export const sumsAt = memory.data(maxStrikes * maxColumns * 8, 64);
const COEFFICIENTS = memory.data(maxColumns * COMPLEX_BYTES, 64);
const JUMP_SHARES = memory.data(maxJumps * sizeof<usize>(), 8);

const DIGITAL = 1;
const DENSITY = 2;
/** Radians over half a panel. Whole multiples keep the strikes' moments reusable. */
const PHASE_STEP = 4.0;

// The panel last evaluated.
let points = changetype<Points>(0);
let riccati = changetype<Riccati>(0);
let logDiffusion = changetype<Complex>(0);
let logTransform = changetype<Complex>(0);
let weightedTransform = changetype<Complex>(0);
let phase = 0.0;

function dynamicsIn(column: i32): Dynamics {
  return changetype<Dynamics>(dynamicsAt + column * dynamicsBytes);
}

function coefficientsIn(column: i32): Complex {
  return changetype<Complex>(COEFFICIENTS + column * COMPLEX_BYTES);
}

/** At u = centre + halfWidth x, for `offsets` = i x. */
function evaluate(years: f64, centre: f64, halfWidth: f64, offsets: Complex): void {
  points = changetype<Points>(allocate());
  points.years = years;
  points.s = Complex.create();
  for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
    const u = multiplyAdd(offsets.imaginary(lane), f64x2.splat(halfWidth), f64x2.splat(centre));
    points.s.put(lane, f64x2.splat(0.5), u);
  }
  points.q = points.s.times(points.s.affine(-1, 1));
  const dynamics = dynamicsIn(0);
  beginModel();
  riccati = solveRiccati(dynamics, points);
  logDiffusion = logDiffusionTransform(dynamics, riccati);
  logTransform = logDiffusion;
  for (let index = 0; index < <i32>dynamics.jumpCount; index++) {
    const share = logJumpTransform(dynamics.jump(index), index, riccati, points);
    store<Complex>(JUMP_SHARES + index * sizeof<usize>(), share);
    logTransform = logTransform.plus(share, dynamics.jump(index).intensity);
  }
}

function weigh(values: Complex, payoff: i32): Complex {
  if (payoff === DENSITY) return values;
  return values.over(payoff === DIGITAL ? points.s : points.q);
}

/** The model's transform less Black's, which has the same poles, with `phase` x turned out of both. */
function integrand(controlVariance: f64, payoff: i32): Complex {
  weightedTransform = weigh(logTransform.plus(IMAGINARY_NODES, -phase).exp(), payoff);
  const control = points.q.scaled(-controlVariance / 2);
  if (control.realAt(0) < -40) return weightedTransform;
  return weightedTransform.minus(weigh(control.plus(IMAGINARY_NODES, -phase).exp(), payoff));
}

/** The total variance of the lognormal law that has the model's E[sqrt(S)]. */
export function matchingVariance(years: f64): f64 {
  releaseScratch();
  evaluate(years, 0, 0, IMAGINARY_NODES);
  return -8 * logTransform.realAt(0);
}

/** The integrand at first, first + step, ...: the address of 16 real parts, then 16 imaginary parts. */
export function sampleIntegrand(years: f64, first: f64, step: f64, controlVariance: f64, payoff: i32): usize {
  releaseScratch();
  const offsets = allocate();
  for (let node = 0; node < NODES; node++) store<f64>(offsets + 8 * node, node, PART_BYTES);
  evaluate(years, first, step, changetype<Complex>(offsets));
  phase = 0;
  return changetype<usize>(integrand(controlVariance, payoff));
}

/** Expands the integrand on a panel in Legendre polynomials, and returns the size of the last two terms' integrals. */
export function expandPanel(years: f64, centre: f64, halfWidth: f64, controlVariance: f64, payoff: i32): f64 {
  releaseScratch();
  evaluate(years, centre, halfWidth, IMAGINARY_NODES);
  const turning = (logTransform.imaginaryAt(NODES - 1) - logTransform.imaginaryAt(0)) / 2;
  phase = PHASE_STEP * trunc(turning / IMAGINARY_NODES.imaginaryAt(NODES - 1) / PHASE_STEP);
  const series = coefficientsIn(0);
  expandInLegendreSeries(integrand(controlVariance, payoff), series);
  const last = PART_BYTES - LANE_BYTES;
  return halfWidth * sumOfLanes(f64x2.add(f64x2.abs(series.real(last)), f64x2.abs(series.imaginary(last))));
}

/** The steady rotation that was taken out of the panel, for the moments to put back. */
export function panelPhase(): f64 {
  return phase;
}

/** Bounds the log modulus of the transform past the last node. Jumps are left out: their dips need not last. */
export function logEnvelope(): f64 {
  return logDiffusion.realAt(NODES - 1);
}

/** Expands each bumped model's change in the integrand, to first order. Unchanged parts are not evaluated again. */
export function expandBumps(columns: i32): void {
  const base = dynamicsIn(0);
  const mark = scratchMark();
  beginBumps();
  for (let column = 1; column < columns; column++) {
    const bumped = dynamicsIn(column);
    const solution = bumped.sharesRiccatiWith(base) ? riccati : solveRiccati(bumped, points);
    let log = logDiffusionTransform(bumped, solution);
    for (let index = 0; index < <i32>bumped.jumpCount; index++) {
      const jump = bumped.jump(index);
      const unchanged = jump.sharesSizesWith(base.jump(index)) && (jump.varianceMean === 0 || solution === riccati);
      const baseShare = load<Complex>(JUMP_SHARES + index * sizeof<usize>());
      log = log.plus(unchanged ? baseShare : logJumpTransform(jump, index, solution, points), jump.intensity);
    }
    expandInLegendreSeries(weightedTransform.times(log.minus(logTransform)), coefficientsIn(column));
    releaseScratch(mark);
  }
}

/** Adds the panel's integral, its series against each strike's moments, to the sums (by strike, then column). */
export function accumulate(strikes: i32, columns: i32): void {
  let sumAt = sumsAt;
  for (let strike = 0; strike < strikes; strike++) {
    const moments = changetype<Complex>(momentsAt + strike * COMPLEX_BYTES);
    for (let column = 0; column < columns; column++) {
      const series = coefficientsIn(column);
      let real = f64x2.splat(0);
      let imaginary = f64x2.splat(0);
      for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
        real = multiplyAdd(series.real(lane), moments.real(lane), real);
        imaginary = multiplyAdd(series.imaginary(lane), moments.imaginary(lane), imaginary);
      }
      store<f64>(sumAt, load<f64>(sumAt) + sumOfLanes(f64x2.sub(real, imaginary)));
      sumAt += 8;
    }
  }
}

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
