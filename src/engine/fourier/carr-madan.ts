import FFT from 'fft.js';
import { NumericalError } from '../errors.ts';
import { intrinsicValue, normalisedTimeValue } from '../market/black.ts';
import { normalPdf } from '../math/normal.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { complexAt, type Inversion, kernel, loadDynamics, NODES, PAYOFF } from './kernel.ts';
import type { Expiry } from './vanillas.ts';

/** The grid repeats after this much log strike; a neighbouring copy leaks in at under exp(-period / 2). */
const PERIOD = 48;
const POINTS_PER_DEVIATION = 16;
const MAX_POINTS = 2 ** 19;
const TAIL_TOLERANCE = { [PAYOFF.vanilla]: 1e-12, [PAYOFF.density]: 1e-6 };

export interface StrikeRange {
  lowest: number;
  highest: number;
}

export interface Curve {
  /** Evenly spaced in their logarithm, from the range's lowest to its highest or just beyond. */
  strikes: number[];
  values: number[];
}

/**
 * A whole smile of call prices in one FFT (Carr and Madan 1999). The damping exponent is -1/2, which needs no moment of
 * the spot beyond its mean, and Black's transform is taken out to remove the poles on either side.
 */
export function carrMadanCalls(dynamics: Dynamics, expiry: Expiry, range: StrikeRange): Curve {
  const { forward, discount } = expiry;
  const { deviation, strikes, values } = invert(dynamics, expiry, range, PAYOFF.vanilla);
  const calls = strikes.map((strike, index) => {
    const timeValue = Math.max(normalisedTimeValue(Math.log(forward / strike), deviation) - values[index], 0);
    return discount * (intrinsicValue('call', forward, strike) + Math.sqrt(forward * strike) * timeValue);
  });
  return { strikes, values: calls };
}

/** The risk-neutral density of the spot at expiry, per unit of the spot. */
export function riskNeutralDensity(dynamics: Dynamics, expiry: Expiry, range: StrikeRange): Curve {
  const { forward } = expiry;
  const { deviation, strikes, values } = invert(dynamics, expiry, range, PAYOFF.density);
  const density = strikes.map((strike, index) => {
    const lognormal = normalPdf(Math.log(strike / forward) / deviation + deviation / 2) / deviation;
    return Math.max(lognormal + Math.sqrt(forward / strike) * values[index], 0) / strike;
  });
  return { strikes, values: density };
}

function invert(
  dynamics: Dynamics,
  { forward, years }: Expiry,
  { lowest, highest }: StrikeRange,
  payoff: keyof typeof TAIL_TOLERANCE,
): Curve & { deviation: number } {
  loadDynamics([dynamics]);
  const variance = kernel.matchingVariance(years);
  const step = (2 * Math.PI) / PERIOD;
  const size = gridSize(years, variance, step, payoff);
  const samples = sampleIntegrand(years, variance, step, size, payoff);
  moveOrigin(samples, step * Math.log(forward / lowest));
  const spectrum = new Float64Array(2 * size);
  new FFT(size).transform(spectrum, samples);
  const spacing = PERIOD / size;
  const count = Math.min(Math.ceil(Math.log(highest / lowest) / spacing) + 1, size);
  return {
    deviation: Math.sqrt(variance),
    strikes: Array.from({ length: count }, (_, point) => lowest * Math.exp(point * spacing)),
    values: Array.from({ length: count }, (_, point) => (spectrum[2 * point] * step) / Math.PI),
  };
}

/** Turns each sample by `angle` more than the last, which moves the grid of strikes. */
function moveOrigin(samples: Float64Array, angle: number): void {
  for (let at = 0; at < samples.length; at += 2) {
    const [cosine, sine] = [Math.cos((angle * at) / 2), Math.sin((angle * at) / 2)];
    const real = samples[at];
    samples[at] = real * cosine - samples[at + 1] * sine;
    samples[at + 1] = real * sine + samples[at + 1] * cosine;
  }
}

/** Fine enough for the smile, and long enough for the transform to have decayed. */
function gridSize(years: number, variance: number, step: number, payoff: keyof typeof TAIL_TOLERANCE): number {
  const finest = Math.min((PERIOD * POINTS_PER_DEVIATION) / Math.sqrt(variance), MAX_POINTS);
  for (let size = 2 ** Math.ceil(Math.log2(Math.max(finest, NODES))); size <= MAX_POINTS; size *= 2) {
    const end = size * step;
    kernel.sampleIntegrand(years, end, step, variance, payoff);
    const modulus = Math.exp(kernel.logEnvelope());
    if ((payoff === PAYOFF.vanilla ? modulus / end : modulus) < TAIL_TOLERANCE[payoff]) return size;
  }
  throw new NumericalError(`The model's distribution at ${years.toFixed(4)} years is too sharply peaked for the FFT.`);
}

/** Interleaved real and imaginary parts, with the trapezoid rule's half weight at zero. */
function sampleIntegrand(years: number, variance: number, step: number, size: number, payoff: Inversion): Float64Array {
  const samples = new Float64Array(2 * size);
  for (let first = 0; first < size; first += NODES) {
    const { real, imaginary } = complexAt(kernel.sampleIntegrand(years, first * step, step, variance, payoff));
    for (let node = 0; node < NODES; node++) {
      samples[2 * (first + node)] = real[node];
      samples[2 * (first + node) + 1] = imaginary[node];
    }
  }
  samples[0] /= 2;
  return samples;
}
