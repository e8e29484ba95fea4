// The expected variance given the spot, from binned particles (van der Stoep, Grzelak and Oosterlee 2014).
import { type StepTarget, TABLE_NODES } from './table.ts';

/** Floats in a bin of assembly/particles.ts. */
export const BIN_LENGTH = 4;

/**
 * Neighbouring bins are pooled until they hold this many particles: finer pools would make the slope noisy, and wider
 * ones would blur the trough where the paths without variance gather.
 */
const LARGEST_POOL = 1024;
/** Towards a tail they may hold as few as this, so that more particles reach further into it. */
const SMALLEST_POOL = 128;
/** Of the mean over all particles. It bounds the leverage where the variance of nearly every particle is at zero. */
const LEAST_SHARE_OF_MEAN = 0.01;

interface BinPool {
  count: number;
  logSpots: number;
  variances: number;
}

/** By node: linear between the pools' means, and flat in the thin tails beyond them. */
export function conditionalVariances(bins: Float32Array, particles: number, target: StepTarget): Float64Array {
  const pools = poolsOf(bins, particles);
  const least = (LEAST_SHARE_OF_MEAN * pools.reduce((total, pool) => total + pool.variances, 0)) / particles;
  const places = pools.map(({ count, logSpots }) => logSpots / count);
  const means = pools.map(({ count, variances }) => Math.max(variances / count, least));
  const { first, spacing } = target.nodes;
  const byNode = new Float64Array(TABLE_NODES);
  for (let node = 0, above = 0; node < TABLE_NODES; node++) {
    const logSpot = target.logGrowth + first + node * spacing;
    while (above < places.length && places[above] <= logSpot) above++;
    const below = Math.max(above - 1, 0);
    const isBetween = above > 0 && above < places.length;
    const slope = isBetween ? (means[above] - means[below]) / (places[above] - places[below]) : 0;
    byNode[node] = means[below] + slope * (logSpot - places[below]);
  }
  return byNode;
}

function poolsOf(bins: Float32Array, particles: number): BinPool[] {
  const pools: BinPool[] = [{ count: 0, logSpots: 0, variances: 0 }];
  let counted = 0;
  for (let at = 0; at < bins.length; at += BIN_LENGTH) {
    const pool = pools[pools.length - 1];
    pool.count += bins[at];
    pool.logSpots += bins[at + 1];
    pool.variances += bins[at + 2];
    counted += bins[at];
    const toTail = Math.min(counted - pool.count, particles - counted);
    const isFull = pool.count >= Math.min(Math.max(toTail / 2, SMALLEST_POOL), LARGEST_POOL);
    if (isFull && particles - counted >= SMALLEST_POOL) pools.push({ count: 0, logSpots: 0, variances: 0 });
  }
  return pools;
}
