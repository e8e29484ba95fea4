// The leverage under which a volatility reprices a local vol's vanillas. It is fitted on the very steps and scheme that
// will use it, so that it absorbs their bias, and on random numbers of its own.
import { NumericalError } from '../../errors.ts';
import { type Volatility, volatilityRuleOf } from '../../volatility/index.ts';
import { KERNELS, type Particles, type Stepper } from '../../volatility/stepper.ts';
import { Arena, BLOCK_PATHS, kernel, ROW_BYTES } from '../batch/kernel.ts';
import { layOutSteps, STEP_BYTES } from '../batch/layout.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { BIN_LENGTH, conditionalVariances } from './conditional-variance.ts';
import { type StepTarget, stepTargetsOf, TABLE_LENGTH, TABLE_NODES, writeLeverage, writeNodePlaces } from './table.ts';

export interface LeverageRequest {
  volatility: Volatility;
  steps: TimeSteps;
  settings: Pick<SimulationSettings, 'seed' | 'scheme' | 'paths'>;
}

const LEAST_PARTICLES = 32_768;
/** More paths get more particles, or the leverage's own noise would outweigh theirs. */
const PARTICLES_A_PATH = 1 / 4;
/** So does a more dispersed variance. */
const PARTICLES_A_DISPERSION = 100_000;
const MOST_PARTICLES = 262_144;
/** Below the streams of the jumps, and above those of the normals and bridges. */
const PARTICLE_STREAM = 1000;
const ROWS_A_BLOCK = 4;

export function particleCountOf({ paths }: Pick<SimulationSettings, 'paths'>, dispersion: number = 0): number {
  // A power of two, so that the last digits of a fit seldom change the random numbers.
  const forDispersion = 2 ** Math.ceil(Math.log2(dispersion * PARTICLES_A_DISPERSION));
  const wanted = Math.min(Math.max(paths * PARTICLES_A_PATH, forDispersion, LEAST_PARTICLES), MOST_PARTICLES);
  return Math.ceil(wanted / BLOCK_PATHS) * BLOCK_PATHS;
}

/** A table for each step, in memory that the threads share. Null for a kind of volatility that has no leverage. */
export function fitLeverage({ volatility, steps, settings }: LeverageRequest): Float32Array | null {
  const stepper = volatilityRuleOf(volatility).stepper(volatility, settings.scheme);
  if (!stepper.leverage) return null;
  const { localVol, particles, spotShift } = stepper.leverage;
  const tables = new Float32Array(new SharedArrayBuffer(4 * TABLE_LENGTH * steps.growths.length));
  const fitStep = particles === null ? withoutParticles(steps) : withParticles(stepper, particles, steps, settings);
  let step = 0;
  for (const target of stepTargetsOf(localVol, steps)) {
    const table = tables.subarray(step * TABLE_LENGTH, (step + 1) * TABLE_LENGTH);
    writeNodePlaces(table, target, steps.growths[step]);
    fitStep(table, target, step++);
    if (!table.every(Number.isFinite)) {
      throw new NumericalError(
        'No leverage reprices the surface: the variance of these parameters vanishes or explodes.',
      );
    }
    table[0] -= spotShift;
  }
  return tables;
}

type StepFit = (table: Float32Array, target: StepTarget, step: number) => void;

/** Under a volatility of 1 the leverage is the local vol. */
function withoutParticles({ times }: TimeSteps): StepFit {
  const variances = new Float64Array(TABLE_NODES);
  return (table, target, step) => writeLeverage(table, target, variances.fill(times[step + 1] - times[step]));
}

/** The particle method of Guyon and Henry-Labordère (2012). */
function withParticles(
  stepper: Stepper,
  { state, dispersion }: Particles,
  steps: TimeSteps,
  settings: LeverageRequest['settings'],
): StepFit {
  const count = particleCountOf(settings, dispersion);
  const blocks = count / BLOCK_PATHS;
  const arena = new Arena();
  const stepsAt = layOutSteps(arena, stepper, steps, 0);
  const particles = arena.reserve(blocks * ROWS_A_BLOCK * ROW_BYTES);
  const tableAt = arena.reserve(4 * TABLE_LENGTH);
  const binsAt = arena.reserve(4 * BIN_LENGTH * TABLE_NODES);
  const kernelTable = new Float32Array(kernel.memory.buffer, tableAt, TABLE_LENGTH);
  const bins = new Float32Array(kernel.memory.buffer, binsAt, BIN_LENGTH * TABLE_NODES);
  const scheme = KERNELS.indexOf(stepper.kernel);
  kernel.startParticles(particles, blocks, state);
  kernel.openStream(settings.seed, 0, PARTICLE_STREAM);
  return (table, target, step) => {
    kernelTable.set(table);
    kernel.stepParticleVariances(particles, blocks, scheme, stepsAt + step * STEP_BYTES, tableAt, binsAt);
    writeLeverage(table, target, conditionalVariances(bins, count, target));
    kernelTable.set(table);
    kernel.stepParticleSpots(particles, blocks, tableAt);
  };
}
