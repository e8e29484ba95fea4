// The typed face of assembly/index.ts. Each thread has one instance, and no state outlives a call into this folder.

import { NumericalError } from '../errors.ts';
import { type Dynamics, meanRelativeJump } from '../models/dynamics.ts';
import { volatilityRuleOf } from '../volatility/index.ts';
import { kernelBytes } from './kernel.generated.ts';

/** What the transform is inverted into. */
export const PAYOFF = { vanilla: 0, digital: 1, density: 2 } as const;
export type Inversion = (typeof PAYOFF)[keyof typeof PAYOFF];

/** Of a panel, and so the length of its Legendre series. */
export const NODES = 16;

type Constant = 'maxColumns' | 'maxJumps' | 'maxStrikes' | 'dynamicsBytes' | 'dynamicsAt' | 'momentsAt' | 'sumsAt';

interface TransformKernel extends Record<Constant, WebAssembly.Global> {
  memory: WebAssembly.Memory;
  matchingVariance(years: number): number;
  sampleIntegrand(years: number, first: number, step: number, controlVariance: number, payoff: Inversion): number;
  expandPanel(years: number, centre: number, halfWidth: number, controlVariance: number, payoff: Inversion): number;
  panelPhase(): number;
  logEnvelope(): number;
  expandBumps(columns: number): void;
  accumulate(strikes: number, columns: number): void;
}

export const kernel = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes))
  .exports as unknown as TransformKernel;

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const heap = new Float64Array(kernel.memory.buffer);
const MAX_COLUMNS: number = kernel.maxColumns.value;
const MAX_JUMPS: number = kernel.maxJumps.value;
const DYNAMICS_STRIDE = kernel.dynamicsBytes.value / BYTES;
const dynamicsTable = heap.subarray(kernel.dynamicsAt.value / BYTES);

/** The most strikes that one `accumulate` takes. */
export const MAX_STRIKES: number = kernel.maxStrikes.value;
export const kernelMoments = heap.subarray(kernel.momentsAt.value / BYTES);
export const kernelSums = heap.subarray(kernel.sumsAt.value / BYTES);

export function complexAt(address: number): { real: Float64Array; imaginary: Float64Array } {
  const start = address / BYTES;
  return { real: heap.subarray(start, start + NODES), imaginary: heap.subarray(start + NODES, start + 2 * NODES) };
}

/** The model to price, then any bumped copies of it. */
export function loadDynamics(columns: readonly Dynamics[]): void {
  if (columns.length > MAX_COLUMNS || columns[0].jumps.length > MAX_JUMPS) {
    throw new NumericalError('The model has more parameters or jump processes than the transform kernel holds.');
  }
  for (const [column, { volatility, jumps }] of columns.entries()) {
    const fields = volatilityRuleOf(volatility).transformFields?.(volatility);
    if (!fields) throw new RangeError(`A ${volatility.kind} volatility has no transform.`);
    fields.push(jumps.length);
    for (const jump of jumps) {
      const { intensity, logMean, logVol, varianceMean, logPerVariance } = jump;
      fields.push(intensity, logMean, logVol, varianceMean, logPerVariance, meanRelativeJump(jump));
    }
    dynamicsTable.set(fields, column * DYNAMICS_STRIDE);
  }
}
