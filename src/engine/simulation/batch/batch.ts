// The sums that a thread takes over some blocks of paths.
import type { Outcome } from '../../errors.ts';
import { sumsLengthOf } from '../anchoring/anchor-sample.ts';
import { anchorSpanOf } from '../anchoring/anchors.ts';
import {
  layOutAnchors,
  layOutWeighting,
  type PlannedAnchors,
  WEIGHTED_SUMS,
  type Weighting,
} from '../anchoring/layout.ts';
import type { RestSums } from '../anchoring/weights.ts';
import { INSTRUCTION_WORDS, type Program } from '../plan/assemble.ts';
import { type PathBatch, reserveTracks, type WalkOptions, walkBlocks } from './blocks.ts';
import { Arena, kernel, ROW_BYTES } from './kernel.ts';
import { areFinite, KERNEL_MOMENTS_BYTES, readMoments, VARIABLES } from './moments.ts';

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

/** Over paths, not pairs. All but the first are empty unless the scenario is anchored. */
export interface PlainSums extends Omit<RestSums, 'paths'> {
  /** Of each record's four rows, and of the same under its horizon's one row of weights. */
  records: Float64Array;
  weighted: Float64Array;
}

/** By scenario. */
export function runBatch(batch: Batch): Outcome<RecordSums>[] {
  const { program, anchoring, blocks } = batch;
  const { recordCount } = program;
  const arena = new Arena();
  const { rows, code } = layOutProgram(arena, program);
  const anchorRows = anchoring && layOutAnchors(arena, anchoring.anchors, rows);
  const mostWeightRows = Math.max(0, ...(anchoring?.weightings ?? []).map((each) => each?.flat().length ?? 0));
  const weights = arena.reserve(mostWeightRows * ROW_BYTES);
  return walkBlocks(arena, batch, optionsOf(batch, rows), (scenario) => {
    const weighting = anchoring?.weightings[scenario];
    const weigh = weighting && anchorRows && layOutWeighting(arena, anchoring.anchors, weighting, anchorRows, weights);
    const rowsAHorizon = weighting?.[0].length ?? 0;
    const weighted = reserveSums(arena, recordCount * rowsAHorizon * WEIGHTED_SUMS);
    const momentsAt = arena.copy(new Uint8Array(recordCount * KERNEL_MOMENTS_BYTES));
    return {
      take(isFirstBlock): void {
        weigh?.();
        kernel.setWeights(weights, rowsAHorizon, weighted.address);
        kernel.runProgram(...code, momentsAt, isFirstBlock);
      },
      result(): RecordSums | null {
        const sums = {
          moments: readMoments(momentsAt, recordCount, blocks),
          weighted: weighted.read(),
        };
        return areFinite(sums.moments) && areFinite(sums.weighted) ? sums : null;
      },
    };
  });
}

/** By scenario. It takes sums alone, which is far less work than their products. */
export function runPlainBatch(batch: Batch): Outcome<PlainSums>[] {
  const { program, anchoring } = batch;
  const arena = new Arena();
  const { rows, code } = layOutProgram(arena, program);
  const anchorRows = anchoring && layOutAnchors(arena, anchoring.anchors, rows);
  const spans = anchoring?.anchors.horizons.map((each) => anchorSpanOf(each, anchoring.anchors.underlyings)) ?? [];
  const weights = arena.reserve(spans.length * ROW_BYTES);
  return walkBlocks(arena, batch, optionsOf(batch, rows), (scenario) => {
    const weighting = anchoring?.weightings[scenario];
    const weigh = weighting && anchorRows && layOutWeighting(arena, anchoring.anchors, weighting, anchorRows, weights);
    const records = reserveSums(arena, program.recordCount * VARIABLES);
    const weighted = reserveSums(arena, weigh ? records.length : 0);
    const anchors = reserveSums(arena, weigh ? anchorRows.count : 0);
    const weightedAnchors = weigh ? spans.map(({ count }) => reserveSums(arena, count)) : [];
    return {
      take(): void {
        if (weigh) {
          weigh();
          kernel.addAnchorSums(anchors.address, anchorRows.address, anchors.length);
          for (const [at, { address, length }] of weightedAnchors.entries()) {
            const first = anchorRows.address + spans[at].first * ROW_BYTES;
            kernel.addWeightedAnchorSums(address, weights + at * ROW_BYTES, first, length);
          }
        }
        kernel.setWeights(weights, weigh ? 1 : 0, weighted.address);
        kernel.sumProgram(...code, records.address);
      },
      result(): PlainSums | null {
        const sums = { records: records.read(), weighted: weighted.read(), anchors: anchors.read() };
        if (!Object.values(sums).every(areFinite)) return null;
        return { ...sums, weightedAnchors: weightedAnchors.map(({ read }) => read()) };
      },
    };
  });
}

function optionsOf(batch: Batch, rows: number): WalkOptions {
  const { program, anchoring } = batch;
  const readDates = datesRead(batch, anchoring?.anchors, program);
  return { rows, readDates, needsBridge: program.needsBridge, withQuantoTracks: true };
}

/** `rows` is where the paths go, and `code` what the kernel needs to run on them. */
function layOutProgram(arena: Arena, program: Program): { rows: number; code: [number, number, number, number] } {
  const instructions = arena.copy(program.instructions);
  const lists = arena.copy(program.lists);
  const rows = arena.reserve(program.rowCount * ROW_BYTES);
  return { rows, code: [instructions, program.instructions.length / INSTRUCTION_WORDS, lists, rows] };
}

/** By scenario, the sums of an `AnchorSample`, on the very paths that `runBatch` takes. */
export function runAnchorBatch(batch: AnchorBatch): Outcome<Float64Array>[] {
  const arena = new Arena();
  const rows = reserveTracks(arena, batch);
  const { address, count, pay } = layOutAnchors(arena, batch.anchors, rows);
  return walkBlocks(arena, batch, { rows, readDates: datesRead(batch, batch.anchors) }, () => {
    const moments = reserveSums(arena, sumsLengthOf(count));
    return {
      take(): void {
        pay();
        kernel.addAnchorMoments(moments.address, address, count);
      },
      result(): Float64Array | null {
        const sums = moments.read();
        return areFinite(sums) ? sums : null;
      },
    };
  });
}

function datesRead({ dates }: PathBatch, anchors?: PlannedAnchors, program?: Program): Uint8Array {
  const read = program?.readDates.slice() ?? new Uint8Array(dates);
  for (const row of anchors?.rows ?? []) read[row % dates] = 1;
  return read;
}

/** Doubles in the kernel's memory that start at zero. */
function reserveSums(arena: Arena, length: number): { address: number; length: number; read(): Float64Array } {
  const address = arena.reserve(8 * length);
  const view = (): Float64Array => new Float64Array(kernel.memory.buffer, address, length);
  view().fill(0);
  return { address, length, read: () => view().slice() };
}
