import { attempt, type Outcome } from '../../errors.ts';
import { rowsATrack } from '../../payoff/levels.ts';
import { sumsLengthOf } from '../anchoring/anchor-sample.ts';
import {
  layOutAnchors,
  layOutWeighting,
  type PlannedAnchors,
  WEIGHTED_SUMS,
  type Weighting,
} from '../anchoring/layout.ts';
import { INSTRUCTION_WORDS, type Program } from '../plan/assemble.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { Arena, kernel, ROW_BYTES } from './kernel.ts';
import { areFinite, KERNEL_MOMENTS_BYTES, readMoments } from './moments.ts';
import { pseudoRandomSampler, type Sampler } from './sampler.ts';
import type { Scenario } from './scenario.ts';
import { layOutWalk } from './walker.ts';

/** Some blocks of paths in some scenarios: the unit of work of one thread. */
export interface PathBatch {
  /** By underlying, and then by refinement level. They differ in their growths alone. */
  timeSteps: TimeSteps[][];
  dates: number;
  scenarios: Scenario[];
  settings: SimulationSettings;
  firstBlock: number;
  blocks: number;
}

export interface Batch extends PathBatch {
  program: Program;
  /** `weightings` is by scenario, and null for one that is not anchored. */
  anchoring?: { anchors: PlannedAnchors; weightings: (Weighting | null)[] };
}

export interface AnchorBatch extends PathBatch {
  anchors: PlannedAnchors;
}

/** Of each of the program's records. */
export interface RecordSums {
  moments: Float64Array;
  /** Empty unless the scenario is anchored. */
  weighted: Float64Array;
}

/** What is done with one scenario's blocks of paths. */
interface Consumer<Result> {
  take(isFirstBlock: boolean): void;
  /** Null where it is not finite. */
  result(): Result | null;
}

interface WalkOptions {
  rows: number;
  needsBridge?: boolean;
  withQuantoTracks?: boolean;
  sampler?: Sampler;
}

const NOT_FINITE =
  'A simulated path overflowed or became undefined. The parameters are too extreme for this scheme and step.';

/** By scenario. */
export function runBatch(batch: Batch, sampler: Sampler = pseudoRandomSampler): Outcome<RecordSums>[] {
  const { program, anchoring, blocks } = batch;
  const { recordCount } = program;
  const arena = new Arena();
  const { rows, run } = layOutProgram(arena, program);
  const anchorRows = anchoring && layOutAnchors(arena, anchoring.anchors, rows);
  const mostWeightRows = Math.max(0, ...(anchoring?.weightings ?? []).map((each) => each?.flat().length ?? 0));
  const weights = arena.reserve(mostWeightRows * ROW_BYTES);
  return walkBlocks(
    arena,
    batch,
    { rows, needsBridge: program.needsBridge, sampler, withQuantoTracks: true },
    (scenario) => {
      const weighting = anchoring?.weightings[scenario];
      const weigh =
        weighting && anchorRows && layOutWeighting(arena, anchoring.anchors, weighting, anchorRows, weights);
      const rowsAHorizon = weighting?.[0].length ?? 0;
      const weightedLength = recordCount * rowsAHorizon * WEIGHTED_SUMS;
      const weightedAt = arena.copy(new Float64Array(weightedLength));
      const momentsAt = arena.copy(new Uint8Array(recordCount * KERNEL_MOMENTS_BYTES));
      return {
        take(isFirstBlock): void {
          weigh?.();
          kernel.setWeights(weights, rowsAHorizon, rowsAHorizon, weightedAt);
          run(momentsAt, isFirstBlock);
        },
        result(): RecordSums | null {
          const sums = {
            moments: readMoments(momentsAt, recordCount, blocks),
            weighted: doublesAt(weightedAt, weightedLength),
          };
          return areFinite(sums.moments) && areFinite(sums.weighted) ? sums : null;
        },
      };
    },
  );
}

/** `rows` is where the paths go. */
export function layOutProgram(
  arena: Arena,
  program: Program,
): { rows: number; run(moments: number, isFirstBlock: boolean): void } {
  const instructions = arena.copy(program.instructions);
  const count = program.instructions.length / INSTRUCTION_WORDS;
  const lists = arena.copy(program.lists);
  const rows = arena.reserve(program.rowCount * ROW_BYTES);
  return { rows, run: (moments, isFirst) => kernel.runProgram(instructions, count, lists, rows, moments, isFirst) };
}

/** By scenario, the sums of an `AnchorSample`, on the very paths that `runBatch` takes. */
export function runAnchorBatch(batch: AnchorBatch, sampler: Sampler = pseudoRandomSampler): Outcome<Float64Array>[] {
  const arena = new Arena();
  const rows = reserveTracks(arena, batch);
  const { address, count, pay } = layOutAnchors(arena, batch.anchors, rows);
  return walkBlocks(arena, batch, { rows, sampler }, () => {
    const sumsAt = arena.copy(new Float64Array(sumsLengthOf(count)));
    return {
      take(): void {
        pay();
        kernel.addAnchorMoments(sumsAt, address, count);
      },
      result(): Float64Array | null {
        const sums = doublesAt(sumsAt, sumsLengthOf(count));
        return areFinite(sums) ? sums : null;
      },
    };
  });
}

/** Room for the underlyings' own tracks. */
export function reserveTracks(arena: Arena, { timeSteps, dates }: PathBatch): number {
  return arena.reserve(timeSteps.length * rowsATrack(dates) * ROW_BYTES);
}

/** Draws each block's numbers once, and walks every scenario over them into `rows`. */
export function walkBlocks<Result>(
  arena: Arena,
  { timeSteps, dates, scenarios, settings, firstBlock, blocks }: PathBatch,
  { rows, needsBridge = false, withQuantoTracks = false, sampler = pseudoRandomSampler }: WalkOptions,
  consumerOf: (scenario: number) => Consumer<Result>,
): Outcome<Result>[] {
  const levels = scenarios.map(({ level }) => level);
  const samples = timeSteps.map((own, asset) =>
    sampler(arena, { timeSteps: own, levels, needsBridge, settings, asset }),
  );
  const ground = {
    settings,
    timeSteps,
    draws: samples.map(({ draws }) => draws),
    rows,
    dates,
    withQuantoTracks,
  };
  const cells = scenarios.map((scenario, index) =>
    attempt(() => ({
      walk: layOutWalk(arena, scenario, ground),
      consumer: consumerOf(index),
    })),
  );
  for (let block = firstBlock; block < firstBlock + blocks; block++) {
    for (const { drawBlock } of samples) drawBlock(block);
    for (const [index, cell] of cells.entries()) {
      if (!cell.ok) continue;
      if (cell.value.walk(block)) cell.value.consumer.take(block === firstBlock);
      else cells[index] = { ok: false, reason: NOT_FINITE };
    }
  }
  return cells.map((cell) => {
    if (!cell.ok) return cell;
    const value = cell.value.consumer.result();
    return value ? { ok: true, value } : { ok: false, reason: NOT_FINITE };
  });
}

export function doublesAt(address: number, length: number): Float64Array {
  return new Float64Array(kernel.memory.buffer, address, length).slice();
}
