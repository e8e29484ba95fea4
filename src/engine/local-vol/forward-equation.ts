// Dupire's forward equation, as the law of a martingale that hops between neighbouring nodes of the mesh. While no
// probability is negative, its prices are convex in strike and rise with time, whatever the local vol.
import { interpolateLinearly } from '../math/interpolation.ts';
import type { LocalVolPeriod } from './grid.ts';
import { CENTRE, NODE_COUNT, NODE_LOG_STRIKES, NODE_STRIKES, type StrikeStencil } from './mesh.ts';

/** The share of a step in each stage of Alexander's (1977) second-order, L-stable Runge-Kutta scheme. */
export const STAGE = 1 - Math.SQRT1_2;
/** The second stage starts this many times further along than the first stage went. */
export const OVERSHOOT = (1 - STAGE) / STAGE;
const FALLBACK_STEPS = 4;
/** Added at every node, since arithmetic on numbers that underflow is many times slower. */
export const DUST = 1e-200;
/** A negative probability smaller than this is rounding in an empty tail. */
const NEGLIGIBLE = 1e-25;

const LAST = NODE_COUNT - 1;

function rateTowards(direction: number): Float64Array {
  return NODE_STRIKES.map((strike, node) => {
    if (node === 0 || node === LAST) return 0;
    const span = NODE_STRIKES[node + 1] - NODE_STRIKES[node - 1];
    return (strike * strike) / (span * Math.abs(NODE_STRIKES[node + direction] - strike));
  });
}

/** The rates of hopping up and down, for a local variance of 1. The two end nodes absorb. */
export const UP_RATES = rateTowards(1);
export const DOWN_RATES = rateTowards(-1);

const pivots = new Float64Array(NODE_COUNT);
const fromBelow = new Float64Array(NODE_COUNT);
const fromAbove = new Float64Array(NODE_COUNT);
const trial = new Float64Array(NODE_COUNT);

/** Today all the probability is at the forward. */
export function startingMasses(): Float64Array {
  const masses = new Float64Array(NODE_COUNT);
  masses[CENTRE] = 1;
  return masses;
}

export function nodeVariances({ logStrikes, vols }: LocalVolPeriod): Float64Array {
  return NODE_LOG_STRIKES.map((logStrike) => interpolateLinearly(logStrikes, vols, logStrike) ** 2);
}

/**
 * Moves the probabilities at the nodes on by one step, in place. No second-order scheme keeps them positive in every
 * case, so a step that fails to is taken again by implicit Euler, which always does. `stage` receives the first stage.
 */
export function advance(
  masses: Float64Array,
  variances: Float64Array,
  step: number,
  stage: Float64Array = trial,
): void {
  factorise(variances, STAGE * step);
  stage.set(masses);
  solve(stage);
  for (let node = 0; node <= LAST; node++) trial[node] = masses[node] + OVERSHOOT * (stage[node] - masses[node]);
  solve(trial);
  let isPositive = true;
  for (let node = 0; node <= LAST; node++) {
    if (trial[node] >= 0) continue;
    if (trial[node] > -NEGLIGIBLE) trial[node] = 0;
    else isPositive = false;
  }
  if (isPositive) {
    masses.set(trial);
    return;
  }
  factorise(variances, step / FALLBACK_STEPS);
  for (let count = 0; count < FALLBACK_STEPS; count++) solve(masses);
}

/** Prepares `solve` for an implicit Euler step, by Thomas's algorithm. */
function factorise(variances: Float64Array, step: number): void {
  let inflow = 0;
  let eliminated = 0;
  for (let node = 0; node <= LAST; node++) {
    const up = step * variances[node] * UP_RATES[node];
    const down = step * variances[node] * DOWN_RATES[node];
    const pivot = 1 / (1 + up + down * (1 - eliminated));
    if (node > 0) fromAbove[node - 1] = down * pivots[node - 1];
    pivots[node] = pivot;
    fromBelow[node] = inflow * pivot;
    inflow = up;
    eliminated = up * pivot;
  }
}

function solve(masses: Float64Array): void {
  let carried = 0;
  for (let node = 0; node <= LAST; node++) {
    carried = masses[node] * pivots[node] + DUST + fromBelow[node] * carried;
    masses[node] = carried;
  }
  for (let node = LAST - 1; node >= 0; node--) {
    carried = masses[node] + fromAbove[node] * carried;
    masses[node] = carried;
  }
}

/** The price of the option out of the money at each node. Summed from the tails, it keeps its digits there. */
export function timeValuesOf(masses: Float64Array): Float64Array {
  const values = new Float64Array(NODE_COUNT);
  for (let node = 1, tail = 0; node <= CENTRE; node++) {
    tail += masses[node - 1];
    values[node] = values[node - 1] + tail * (NODE_STRIKES[node] - NODE_STRIKES[node - 1]);
  }
  for (let node = LAST - 1, tail = 0; node > CENTRE; node--) {
    tail += masses[node + 1];
    values[node] = values[node + 1] + tail * (NODE_STRIKES[node + 1] - NODE_STRIKES[node]);
  }
  return values;
}

/** Applies a stencil to the puts' prices for a strike under the forward, and to the calls' otherwise. */
export function outOfTheMoney(timeValues: Float64Array, stencil: StrikeStencil, strike: number): number {
  const { node, below, at, above } = stencil;
  const value = below * timeValues[node - 1] + at * timeValues[node] + above * timeValues[node + 1];
  if (node !== CENTRE) return value;
  // Only here does the stencil reach a node that is in the money.
  return value + (strike < 1 ? above * (NODE_STRIKES[node + 1] - 1) : below * (1 - NODE_STRIKES[node - 1]));
}
