import type { AnchoredTally } from '../anchoring/anchored-tally.ts';
import type { RecordSums } from '../batch/batch.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import { addMoments, BLOCK_SAMPLES, MOMENTS_LENGTH } from '../batch/moments.ts';
import { valueOfMean } from '../plan/claims.ts';
import type { Output, Plan, SimulatedOutput } from '../plan/plan.ts';
import { BATCH_COUNT, type CellPrices } from '../request.ts';
import { regress } from './regression.ts';

/** One scenario's sums so far, and the prices they give. A price that has met the target error no longer changes. */
export class Tally {
  readonly prices: CellPrices;
  readonly anchored: AnchoredTally | null;
  private readonly outputs: readonly Output[];
  private readonly claimPrices: readonly number[][];
  private readonly batches: { blocks: number; moments: Float64Array }[] = [];
  private open: number[];

  constructor({ outputs }: Plan, claimPrices: readonly number[][], anchored: AnchoredTally | null) {
    this.anchored = anchored;
    this.outputs = outputs;
    this.claimPrices = claimPrices;
    this.open = [...outputs.keys()];
    const values = outputs.map((output) =>
      output.kind === 'exact' ? output.scale * valueOfMean(output.mean, claimPrices) : Number.NaN,
    );
    const batchValues = new Float64Array(outputs.length * BATCH_COUNT);
    for (const [index, value] of values.entries())
      batchValues.fill(value, index * BATCH_COUNT, (index + 1) * BATCH_COUNT);
    this.prices = {
      values,
      standardErrors: values.map(() => 0),
      batchValues,
      paths: 0,
      anchored: anchored?.prices ?? null,
    };
  }

  add(batch: number, blocks: number, { moments, weighted }: RecordSums): void {
    this.anchored?.add(batch, blocks * BLOCK_PATHS, weighted);
    const earlier = this.batches[batch];
    if (earlier) addMoments(moments, earlier.moments);
    this.batches[batch] = { blocks: blocks + (earlier?.blocks ?? 0), moments };
  }

  /** Brings the open prices up to date, once every batch is in. True when none but the checks is short of the target. */
  settle(targetError: number | null): boolean {
    const totals = new Float64Array(this.batches[0].moments.length);
    let blocks = 0;
    for (const batch of this.batches) {
      addMoments(totals, batch.moments);
      blocks += batch.blocks;
    }
    const { values, standardErrors } = this.prices;
    this.prices.paths = blocks * BLOCK_PATHS;
    let isDone = true;
    this.open = this.open.filter((index) => {
      const output = this.outputs[index];
      if (output.kind === 'exact') return false;
      this.estimate(index, output, totals, blocks * BLOCK_SAMPLES);
      if (output.isCheck) return true;
      const isShort = targetError === null || standardErrors[index] > targetError * Math.abs(values[index]);
      isDone &&= !isShort;
      return isShort;
    });
    return isDone;
  }

  private estimate(index: number, output: SimulatedOutput, totals: Float64Array, samples: number): void {
    const { scale, least, rareChange } = output;
    const start = output.record * MOMENTS_LENGTH;
    const means = output.controlMeans.map((mean) => valueOfMean(mean, this.claimPrices));
    const { slopes, boldSlopes, residualVariance } = regress(totals.subarray(start), samples, means.length);
    const controlled = (moments: Float64Array, count: number, by = slopes): number =>
      by.reduce(
        (mean, slope, control) => mean - slope * (moments[start + 1 + control] / count - means[control]),
        moments[start] / count,
      );
    // The sample cannot show an outcome that it missed, so the error allows for one path more of it.
    const unseen = rareChange / (2 * samples);
    const value = controlled(totals, samples);
    // Nor a tail that it hardly reached, except as a shortfall in the controls that were left out for it.
    const tail = controlled(totals, samples, boldSlopes) - value;
    this.prices.values[index] = scale * Math.max(value, least);
    this.prices.standardErrors[index] =
      Math.abs(scale) * Math.sqrt(residualVariance / samples + unseen * unseen + tail * tail);
    const byBatch = this.batches.map(({ blocks, moments }) => controlled(moments, blocks * BLOCK_SAMPLES));
    for (const [batch, own] of byBatch.entries()) this.prices.batchValues[index * BATCH_COUNT + batch] = scale * own;
    this.anchored?.estimate(index, output, { value, byBatch, slopes, means, extraVariance: unseen ** 2 + tail ** 2 });
  }
}
