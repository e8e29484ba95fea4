// One underlying's random numbers for a block of paths, which all scenarios share.
import { type Arena, kernel, NORMALS_BYTES, ROW_BYTES } from '../batch/kernel.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { Skeleton } from './skeleton.ts';
import { layOutStops } from './stops.ts';

export interface SampleRequest {
  /** By refinement level. */
  timeSteps: readonly TimeSteps[];
  /** Those that some scenario is on. */
  levels: readonly number[];
  needsBridge: boolean;
  /** By date of the grid: 1 where something reads its close. */
  readDates: Uint8Array;
  hasJumps: boolean;
  settings: SimulationSettings;
  batch: number;
  /** The underlying's position among those that are simulated together, and their number. */
  asset: number;
  assets: number;
}

/** Where the random numbers of one refinement level are. */
export interface Draws {
  steps: TimeSteps;
  normals: number;
  stops: number;
  /** A row for each stop within a stride; 0 where there are no strides. */
  wobbles: number;
  /** 0 where there is no bridge. */
  exponentials: number;
  /** 0 where all jumps are pseudo-random. */
  leadingJumps: number;
  /** The asset's other jumps come from streams above this one. */
  firstStream: number;
}

/** A block among all, which keys its pseudo-random numbers, and among those of its batch, which picks its Sobol points. */
export interface BlockPlace {
  block: number;
  position: number;
}

export interface Sample {
  /** By refinement level. */
  draws: Draws[];
  /** It gives the same numbers for the same settings, asset and place, whatever was drawn before. */
  drawBlock(place: BlockPlace): void;
}

/** A level's normals come from the stream of its number, which is below this one. */
const BRIDGE_STREAM = 100;
/** A stream for each stride, above those of the jumps (../batch/layout.ts). */
const STRIDE_STREAMS = 2 ** 22;
const STREAMS_AN_ASSET = 2 ** 24;

export function layOutSample(arena: Arena, request: SampleRequest): Sample {
  const { timeSteps, needsBridge, readDates, settings, asset } = request;
  const { seed, antithetic, sampler } = settings;
  const levels = [...new Set(request.levels)];
  const horizon = Math.max(...levels.map((level) => timeSteps[level].times.at(-1) ?? 0));
  const skeleton = sampler === 'sobol' ? new Skeleton(arena, { ...request, seed, antithetic, horizon }) : null;
  const firstStream = asset * STREAMS_AN_ASSET;
  const fillers: ((block: number) => void)[] = [];
  const fromStream = (stream: number, fill: () => void): void => {
    fillers.push((block) => {
      kernel.openStream(seed, block, firstStream + stream);
      fill();
    });
  };
  const normalsAt: number[] = [];
  const normalsOf = (level: number): number => {
    if (normalsAt[level]) return normalsAt[level];
    const { growths, times, refines } = timeSteps[level];
    const coarser = refines ? normalsOf(refines.level) : 0;
    const halvesNoStep = refines?.halvings.length === growths.length;
    if (halvesNoStep) return coarser;
    const normals = arena.reserve(growths.length * NORMALS_BYTES);
    if (refines) {
      const halvings = arena.copy(refines.halvings);
      fromStream(level, () => kernel.refineNormals(normals, coarser, halvings, refines.halvings.length, antithetic));
    } else {
      fromStream(level, () => kernel.drawNormals(normals, growths.length, antithetic));
      if (skeleton) fillers.push(skeleton.layOutGuide(normals, times));
    }
    normalsAt[level] = normals;
    return normals;
  };
  // Any exponentials suit any level's bridges, so all share one run of them.
  const mostStops = Math.max(...levels.map((level) => timeSteps[level].stops.closesDate.length));
  const exponentials = needsBridge ? arena.reserve(mostStops * ROW_BYTES) : 0;
  if (exponentials) fromStream(BRIDGE_STREAM, () => kernel.drawExponentials(exponentials, mostStops));
  const draws: Draws[] = [];
  for (const level of levels) {
    const steps = timeSteps[level];
    const count = steps.stops.closesDate.length;
    const { stops, strides } = layOutStops(arena, steps, needsBridge ? null : readDates);
    const wobbles = strides.count > 0 ? arena.reserve(count * ROW_BYTES) : 0;
    const stream = firstStream + STRIDE_STREAMS;
    if (wobbles) {
      fillers.push((block) =>
        kernel.drawWobbles(wobbles, stops, strides.list, strides.count, seed, block, stream, antithetic),
      );
    }
    const leadingJumps = skeleton?.jumps ?? 0;
    draws[level] = { steps, normals: normalsOf(level), stops, wobbles, exponentials, leadingJumps, firstStream };
  }
  const drawBlock = ({ block, position }: BlockPlace): void => {
    skeleton?.draw(position);
    for (const fill of fillers) fill(block);
  };
  return { draws, drawBlock };
}
