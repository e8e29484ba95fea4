import type { TimeSteps } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { type Arena, kernel, NORMALS_BYTES, ROW_BYTES } from './kernel.ts';

/** The random numbers that one underlying's paths need. */
export interface SampleRequest {
  /** By refinement level. */
  timeSteps: readonly TimeSteps[];
  /** Those that some scenario is on. */
  levels: readonly number[];
  needsBridge: boolean;
  settings: SimulationSettings;
  /** The underlying's position among those that are simulated together. */
  asset: number;
}

/** Where the random numbers of one refinement level are. */
export interface Draws {
  steps: TimeSteps;
  normals: number;
  /** 0 where there is no bridge. */
  exponentials: number;
  /** The asset's jumps come from streams above this one. */
  firstStream: number;
}

/**
 * Makes room for one block's numbers, by refinement level. `drawBlock` fills it, and must give the same numbers for the
 * same settings, asset and block, whatever was drawn before.
 */
export type Sampler = (arena: Arena, request: SampleRequest) => { draws: Draws[]; drawBlock(block: number): void };

/** A level's normals come from the stream of its number, and its bridges from this much higher. */
const BRIDGE_STREAMS = 100;
/** Room for the streams of the jumps too (./layout.ts). */
const STREAMS_AN_ASSET = 2 ** 24;

export const pseudoRandomSampler: Sampler = (arena, { timeSteps, levels, needsBridge, settings, asset }) => {
  const { seed, antithetic } = settings;
  const firstStream = asset * STREAMS_AN_ASSET;
  const draws: Draws[] = [];
  const fillers: { stream: number; fill(): void }[] = [];
  const layOut = (level: number): Draws => {
    if (draws[level]) return draws[level];
    const steps = timeSteps[level];
    const count = steps.growths.length;
    const coarser = steps.refines && layOut(steps.refines.level);
    const coarserCount = coarser?.steps.growths.length ?? 0;
    const normals = coarser && count === coarserCount ? coarser.normals : arena.reserve(count * NORMALS_BYTES);
    if (!coarser || !steps.refines) {
      fillers.push({ stream: level, fill: () => kernel.drawNormals(normals, count, antithetic) });
    } else if (count > coarserCount) {
      const halvings = arena.copy(steps.refines.halvings);
      const fill = (): void => kernel.refineNormals(normals, coarser.normals, halvings, coarserCount, antithetic);
      fillers.push({ stream: level, fill });
    }
    const exponentials = needsBridge && levels.includes(level) ? arena.reserve(count * ROW_BYTES) : 0;
    if (exponentials) {
      fillers.push({ stream: BRIDGE_STREAMS + level, fill: () => kernel.drawExponentials(exponentials, count) });
    }
    draws[level] = { steps, normals, exponentials, firstStream };
    return draws[level];
  };
  for (const level of levels) layOut(level);
  const drawBlock = (block: number): void => {
    for (const { stream, fill } of fillers) {
      kernel.openStream(seed, block, firstStream + stream);
      fill();
    }
  };
  return { draws, drawBlock };
};
