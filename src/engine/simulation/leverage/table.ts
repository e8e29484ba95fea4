// One step's leverage at evenly spaced log spots, in the form that assembly/leverage.ts reads.

import { type LocalVolGrid, meanLocalVariances, type UniformLogStrikes } from '../../local-vol/grid.ts';
import { clamp } from '../../math/interpolation.ts';
import type { TimeSteps } from '../plan/time-steps.ts';

export const TABLE_NODES = 156;
export const FIRST_NODE = 4;
export const TABLE_LENGTH = FIRST_NODE + TABLE_NODES;

/** The table reaches this many at-the-money deviations below the forward, and above it. It is flat beyond. */
const DEVIATIONS_BELOW = 9;
const DEVIATIONS_ABOVE = 6;
const AT_THE_MONEY = { first: 0, spacing: 1, count: 1 };

/** What one step of a path must achieve. */
export interface StepTarget {
  /** Of the nodes, against the forward at the step's start. */
  nodes: UniformLogStrikes;
  /** The log of that forward over today's spot. */
  logGrowth: number;
  /** By node: the variance of the log spot over the step, under the local vol. */
  variances: Float64Array;
}

/** One for each step, in order. None depends on a later step, and so on how far the book reaches. */
export function* stepTargetsOf(localVol: LocalVolGrid, { times, growths }: TimeSteps): Generator<StepTarget> {
  let atTheMoneyVariance = 0;
  let logGrowth = 0;
  for (const [step, growth] of growths.entries()) {
    const [from, to] = [times[step], times[step + 1]];
    atTheMoneyVariance += meanLocalVariances(localVol, from, to, AT_THE_MONEY)[0] * (to - from);
    const deviation = Math.sqrt(atTheMoneyVariance);
    const spacing = ((DEVIATIONS_BELOW + DEVIATIONS_ABOVE) * deviation) / (TABLE_NODES - 1);
    const nodes = { first: -DEVIATIONS_BELOW * deviation, spacing, count: TABLE_NODES };
    yield {
      nodes,
      logGrowth,
      variances: alongTheStep(meanLocalVariances(localVol, from, to, nodes), to - from, spacing),
    };
    logGrowth += growth;
  }
}

/**
 * A path meets the local variance around its start, not at it. One implicit step of the backward equation averages it
 * over where the path is, on average, halfway through; that also rounds off what is too sharp for the step to follow.
 */
function alongTheStep(rates: Float64Array, years: number, spacing: number): Float64Array {
  const variances = rates.map((rate) => rate * years);
  const ratios = new Float64Array(TABLE_NODES);
  for (let node = 1; node < TABLE_NODES - 1; node++) {
    const diffusion = variances[node] / (4 * spacing * spacing);
    // The log spot drifts down by half its variance.
    const [down, up] = [diffusion * Math.exp(spacing / 2), diffusion * Math.exp(-spacing / 2)];
    const pivot = 1 + down + up - down * ratios[node - 1];
    ratios[node] = up / pivot;
    variances[node] = (variances[node] + down * variances[node - 1]) / pivot;
  }
  for (let node = TABLE_NODES - 2; node > 0; node--) variances[node] += ratios[node] * variances[node + 1];
  return variances;
}

export function writeNodePlaces(table: Float32Array, { nodes, logGrowth }: StepTarget, growth: number): void {
  table.set([nodes.first + logGrowth, 1 / nodes.spacing, growth]);
}

/** `unleveraged` is by node: the mean variance of the step under a leverage of 1. */
export function writeLeverage(table: Float32Array, { nodes, variances }: StepTarget, unleveraged: Float64Array): void {
  const plain = variances.map((variance, node) => Math.sqrt(variance / unleveraged[node]));
  for (let node = 1; node < TABLE_NODES - 1; node++) {
    // Milstein's term brings some variance of its own.
    const slope = (plain[node + 1] - plain[node - 1]) / (2 * nodes.spacing);
    table[FIRST_NODE + node] = plain[node] / Math.sqrt(1 + (slope * slope * unleveraged[node]) / 2);
  }
  table[FIRST_NODE] = table[FIRST_NODE + 1];
  table[TABLE_LENGTH - 1] = table[TABLE_LENGTH - 2];
}

/** What the kernel reads from the tables of `fitLeverage` at one step. */
export function leverageAt(tables: Float32Array, step: number, logSpot: number): number {
  const start = step * TABLE_LENGTH;
  const position = clamp((logSpot - tables[start]) * tables[start + 1], 0, TABLE_NODES - 1.5);
  const below = start + FIRST_NODE + Math.floor(position);
  return tables[below] + (position % 1) * (tables[below + 1] - tables[below]);
}
