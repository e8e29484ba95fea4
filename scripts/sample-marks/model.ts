// The model that the sample's desk marks with: local-stochastic volatility whose vol is lognormal, which is none of the
// product's. Its local vol is Dupire's formula on the sample's own smile, and its leverage comes from particles
// (Guyon and Henry-Labordère 2012). It takes one Euler step a trading day and shares no simulation code with the engine.
import { createRandom, type Random } from '../../src/engine/math/random.ts';
import { atmVariance, type Forward, forwardOf } from '../../src/engine/sample/day.ts';
import type { DayState } from '../../src/engine/sample/history.ts';
import type { UnderlyingMarket } from '../../src/engine/sample/market.ts';
import { ssviVariance } from '../../src/engine/sample/ssvi.ts';

/** Of the log vol, which reverts to zero. Alone it gives about nine tenths of the main index's one-year skew. */
const FACTOR = { reversion: 1.5, volOfVol: 1.25, spotCorrelation: -0.75 };
const PARTICLES = 100_000;
/** The leverage's nodes, in at-the-money deviations from the forward. */
const NODES = { lowest: -10, spacing: 0.125, count: 121 };
const FEWEST_PARTICLES = 25;

interface Step extends Forward {
  years: number;
  deviation: number;
  /** By node. */
  leverage: Float64Array;
}

export interface Model {
  spot: number;
  /** Each ends on a trading day, whose forward it holds. */
  steps: Step[];
}

/** The log of the part of the spot that is at risk, over its forward, and the log of the vol's factor. */
interface State {
  logLevel: number;
  logFactor: number;
}

export interface Path {
  /** Today's first. */
  closes: Float64Array;
  /** The standard deviation of the move to each close. */
  deviations: Float64Array;
}

function localVariance(state: DayState, logMoneyness: number, years: number): number {
  const [k, dk, dt] = [logMoneyness, 1e-4, 1e-5];
  const total = (at: number, time = years): number => ssviVariance(at, atmVariance(state, time), state.shape);
  const w = total(k);
  const slope = (total(k + dk) - total(k - dk)) / (2 * dk);
  const bend = (total(k + dk) - 2 * w + total(k - dk)) / dk ** 2;
  const density = (1 - (k * slope) / (2 * w)) ** 2 - (slope ** 2 / 4) * (1 / w + 1 / 4) + bend / 2;
  return (total(k, years + dt) - total(k, years - dt)) / (2 * dt) / density;
}

function placeOf(logLevel: number, deviation: number): number {
  return Math.min(Math.max((logLevel / deviation - NODES.lowest) / NODES.spacing, 0), NODES.count - 1.001);
}

/** Moves the state, and returns the standard deviation of its move. `drift` is in such deviations. */
function advance(state: State, step: Step, spotShock: number, otherShock: number, drift = 0): number {
  const { reversion, volOfVol, spotCorrelation } = FACTOR;
  const place = placeOf(state.logLevel, step.deviation);
  const node = Math.floor(place);
  const leverage = step.leverage[node] + (place - node) * (step.leverage[node + 1] - step.leverage[node]);
  const root = Math.sqrt(step.years);
  const deviation = leverage * Math.exp(state.logFactor) * root;
  const volShock = spotCorrelation * spotShock + Math.sqrt(1 - spotCorrelation ** 2) * otherShock;
  state.logLevel += deviation * (spotShock + drift * root - deviation / 2);
  state.logFactor += volOfVol * root * volShock - reversion * state.logFactor * step.years;
  return deviation;
}

/** By node, the mean squared factor of the particles there. A thin node takes that of the last good one. */
function conditionalVariances(particles: readonly State[], deviation: number): Float64Array {
  const [totals, counts] = [new Float64Array(NODES.count), new Float64Array(NODES.count)];
  for (const { logLevel, logFactor } of particles) {
    const node = Math.round(placeOf(logLevel, deviation));
    totals[node] += Math.exp(2 * logFactor);
    counts[node]++;
  }
  const means = totals.map((total, node) => total / counts[node]);
  const centre = counts.indexOf(Math.max(...counts));
  for (const way of [-1, 1]) {
    for (let node = centre + way; node >= 0 && node < NODES.count; node += way) {
      if (counts[node] < FEWEST_PARTICLES) means[node] = means[node - way];
    }
  }
  return means;
}

/** `times` are the trading days to come, in years. */
export function fitModel(market: UnderlyingMarket, times: readonly number[]): Model {
  const { lastState } = market;
  const random = createRandom(1);
  const particles = Array.from({ length: PARTICLES }, (): State => ({ logLevel: 0, logFactor: 0 }));
  const steps = times.map((end, at): Step => {
    const years = end - (times[at - 1] ?? 0);
    const middle = end - years / 2;
    const deviation = Math.sqrt(atmVariance(lastState, middle));
    const leverage = conditionalVariances(particles, deviation).map((variance, node) =>
      Math.sqrt(localVariance(lastState, (NODES.lowest + node * NODES.spacing) * deviation, middle) / variance),
    );
    const step = { years, deviation, leverage, ...forwardOf(market, lastState, end) };
    for (const particle of particles) advance(particle, step, random.normal(), random.normal());
    return step;
  });
  return { spot: lastState.spot, steps };
}

export function emptyPath({ spot, steps }: Model): Path {
  const length = steps.length + 1;
  return { closes: new Float64Array(length).fill(spot), deviations: new Float64Array(length) };
}

/** For one path: by underlying the shocks to its spot, and the part of the vols' shocks that they all share. */
export interface Shocks {
  spots: Float64Array[];
  vols: Float64Array;
}

/** `loadings` is the Cholesky factor of the correlations. */
export function drawShocks(random: Random, loadings: readonly number[][], count: number): Shocks {
  const draw = (): Float64Array => new Float64Array(count).map(random.normal);
  const own = loadings.map(draw);
  const spots = loadings.map((row) => {
    const shocks = new Float64Array(count);
    for (const [at, loading] of row.entries())
      for (let day = 0; day < count; day++) shocks[day] += loading * own[at][day];
    return shocks;
  });
  return { spots, vols: draw() };
}

/** A `sign` of -1 gives the antithetic path. `drift` is a quanto's, for each unit of the spot's own vol. */
export function walk(
  { steps }: Model,
  path: Path,
  spotShocks: Float64Array,
  volShocks: Float64Array,
  sign: number,
  drift: number,
): void {
  const state: State = { logLevel: 0, logFactor: 0 };
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    path.deviations[at + 1] = advance(state, step, sign * spotShocks[at], sign * volShocks[at], drift);
    path.closes[at + 1] = (step.forward - step.cash) * Math.exp(state.logLevel) + step.cash;
  }
}
