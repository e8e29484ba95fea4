// A record's moments are sums over samples, a sample being the mean of an antithetic pair of paths: first those of the
// payoff and its three controls, then those of their products.
import { BLOCK_PATHS, kernel } from './kernel.ts';

export const VARIABLES = 4;
export const MOMENTS_LENGTH = 14;
export const BLOCK_SAMPLES = BLOCK_PATHS / 2;
/** Of a record in assembly/moments.ts: the moments, then a float for each variable's shift. */
export const KERNEL_MOMENTS_BYTES = 8 * MOMENTS_LENGTH + 4 * VARIABLES;

/** Where the sum of the product of two variables is, `first` not after `second`. */
export function productIndex(first: number, second: number): number {
  return VARIABLES + first * VARIABLES - (first * (first + 1)) / 2 + second;
}

/** The kernel sums the totals of pairs less a shift. This puts the shift back, in double precision. */
export function readMoments(address: number, records: number, blocks: number): Float64Array {
  const samples = blocks * BLOCK_SAMPLES;
  const doubles = new Float64Array(kernel.memory.buffer);
  const floats = new Float32Array(kernel.memory.buffer);
  const moments = new Float64Array(records * MOMENTS_LENGTH);
  for (let record = 0; record < records; record++) {
    const sums = (address + record * KERNEL_MOMENTS_BYTES) / 8;
    const shifts = 2 * (sums + MOMENTS_LENGTH);
    const target = record * MOMENTS_LENGTH;
    for (let first = 0; first < VARIABLES; first++) {
      const total = doubles[sums + first] + samples * floats[shifts + first];
      moments[target + first] = total / 2;
      for (let second = first; second < VARIABLES; second++) {
        const product = productIndex(first, second);
        const restored = floats[shifts + second] * total + floats[shifts + first] * doubles[sums + second];
        moments[target + product] = (doubles[sums + product] + restored) / 4;
      }
    }
  }
  return moments;
}

export function areFinite(moments: Float64Array): boolean {
  let total = 0;
  for (let index = 0; index < moments.length; index++) total += moments[index];
  return Number.isFinite(total);
}

export function addMoments(totals: Float64Array, moments: Float64Array): void {
  for (let index = 0; index < totals.length; index++) totals[index] += moments[index];
}

export function totalOf(parts: readonly Float64Array[]): Float64Array {
  const totals = new Float64Array(parts[0].length);
  for (const part of parts) addMoments(totals, part);
  return totals;
}
