// A weight is linear in the anchors, so a weighted sum of payoffs follows from their sums times each anchor. Keeping
// those saves the second walk over the paths, at a cost that grows with records times anchors.
import type { Outcome } from '../../errors.ts';
import { sumsLengthOf } from '../anchoring/anchor-sample.ts';
import { ANCHORS_A_DATE, anchorSpanOf } from '../anchoring/anchors.ts';
import { layOutAnchors, type PlannedAnchors, WEIGHTED_SUMS, type Weighting } from '../anchoring/layout.ts';
import type { Program } from '../plan/assemble.ts';
import { type AnchorBatch, doublesAt, layOutProgram, walkBlocks } from './batch.ts';
import { Arena, kernel, ROW_BYTES } from './kernel.ts';
import { areFinite, KERNEL_MOMENTS_BYTES, readMoments } from './moments.ts';

export interface CrossedBatch extends AnchorBatch {
  program: Program;
}

export interface CrossedSums {
  moments: Float64Array;
  /** Those of an `AnchorSample`. */
  anchorSums: Float64Array;
  /** By record: its four rows' sums, and then their sums times each anchor. */
  products: Float64Array;
}

/** By scenario. */
export function runCrossedBatch(batch: CrossedBatch): Outcome<CrossedSums>[] {
  const { recordCount, needsBridge } = batch.program;
  const arena = new Arena();
  const { rows, run } = layOutProgram(arena, batch.program);
  const { address, count, pay } = layOutAnchors(arena, batch.anchors, rows);
  const productsLength = recordCount * (1 + count) * WEIGHTED_SUMS;
  return walkBlocks(arena, batch, { rows, needsBridge, withQuantoTracks: true }, () => {
    const anchorSumsAt = arena.copy(new Float64Array(sumsLengthOf(count)));
    const productsAt = arena.copy(new Float64Array(productsLength));
    const momentsAt = arena.copy(new Uint8Array(recordCount * KERNEL_MOMENTS_BYTES));
    return {
      take(isFirstBlock): void {
        pay();
        kernel.addAnchorMoments(anchorSumsAt, address, count);
        kernel.setWeights(address - ROW_BYTES, 1 + count, 0, productsAt);
        run(momentsAt, isFirstBlock);
      },
      result(): CrossedSums | null {
        const sums = {
          moments: readMoments(momentsAt, recordCount, batch.blocks),
          anchorSums: doublesAt(anchorSumsAt, sumsLengthOf(count)),
          products: doublesAt(productsAt, productsLength),
        };
        return Object.values(sums).every(areFinite) ? sums : null;
      },
    };
  });
}

/** What `runBatch` would have summed under these weights. */
export function weightedSumsOf(
  { products }: CrossedSums,
  { recordHorizons }: Program,
  { dates, horizons, underlyings }: PlannedAnchors,
  weighting: Weighting,
): Float64Array {
  const rowsARecord = 1 + dates.length * ANCHORS_A_DATE;
  const sums = recordHorizons.flatMap((position, record) => {
    const { first } = anchorSpanOf(horizons[position], underlyings);
    const product = (row: number, part: number): number =>
      products[(record * rowsARecord + row) * WEIGHTED_SUMS + part];
    return weighting[position].flatMap(([constant, ...coefficients]) =>
      Array.from({ length: WEIGHTED_SUMS }, (_, part) =>
        coefficients.reduce(
          (total, each, at) => total + each * product(1 + first + at, part),
          constant * product(0, part),
        ),
      ),
    );
  });
  return Float64Array.from(sums);
}
