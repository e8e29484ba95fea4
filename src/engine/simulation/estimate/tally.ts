import { sum } from '../../math/statistics.ts';
import type { AnchoredTally } from '../anchoring/anchored-tally.ts';
import type { PlainSums, RecordSums } from '../batch/batch.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import { addMoments, BLOCK_SAMPLES, MOMENTS_LENGTH, totalOf, VARIABLES } from '../batch/moments.ts';
import { valueOfMean } from '../plan/claims.ts';
import type { Output, Plan, SimulatedOutput } from '../plan/plan.ts';
import { BATCH_COUNT, type CellPrices } from '../request.ts';
import type { Sampler } from '../settings.ts';
import { batchError } from './batch-error.ts';
import { regress } from './regression.ts';

/** Sums over samples, record after record. */
interface BatchSums {
  samples: number;
  sums: Float64Array;
}

/** One scenario's sums so far, and the prices they give. A price that has met the target error no longer changes. */
export class Tally {
  readonly prices: CellPrices;
  readonly anchored: AnchoredTally | null;
  private readonly outputs: readonly Output[];
  private readonly claimPrices: readonly number[][];
  /** Of each payoff and its controls, on all the paths. */
  private readonly batches: BatchSums[];
  /** The moments of the paths that are regressed. */
  private readonly regressed: BatchSums[] = [];
  private readonly hasIndependentPaths: boolean;
  private open: number[];

  constructor(
    { outputs, program }: Plan,
    claimPrices: readonly number[][],
    anchored: AnchoredTally | null,
    sampler: Sampler,
  ) {
    this.hasIndependentPaths = sampler === 'pseudo-random';
    this.anchored = anchored;
    this.outputs = outputs;
    this.claimPrices = claimPrices;
    this.batches = Array.from({ length: BATCH_COUNT }, () => ({
      samples: 0,
      sums: new Float64Array(program.recordCount * VARIABLES),
    }));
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
    const own = this.batches[batch];
    own.samples += blocks * BLOCK_SAMPLES;
    for (let at = 0, start = 0; at < own.sums.length; at += VARIABLES, start += MOMENTS_LENGTH) {
      for (let variable = 0; variable < VARIABLES; variable++) own.sums[at + variable] += moments[start + variable];
    }
    const earlier = this.regressed[batch];
    if (earlier) addMoments(moments, earlier.sums);
    this.regressed[batch] = { samples: blocks * BLOCK_SAMPLES + (earlier?.samples ?? 0), sums: moments };
  }

  /** Of paths that are not regressed. */
  addPlain(batch: number, blocks: number, { records, weighted }: PlainSums): void {
    this.anchored?.addPlain(batch, blocks * BLOCK_PATHS, weighted);
    const own = this.batches[batch];
    own.samples += blocks * BLOCK_SAMPLES;
    for (let at = 0; at < own.sums.length; at++) own.sums[at] += records[at] / 2;
  }

  /** Brings the open prices up to date, once every batch is in. True when none but the checks is short of the target. */
  settle(targetError: number | null): boolean {
    const regressed = pooled(this.regressed);
    const all = pooled(this.batches);
    const { values, standardErrors } = this.prices;
    this.prices.paths = 2 * all.samples;
    let isDone = true;
    this.open = this.open.filter((index) => {
      const output = this.outputs[index];
      if (output.kind === 'exact') return false;
      this.estimate(index, output, regressed, all);
      if (output.isCheck) return true;
      const isShort = targetError === null || standardErrors[index] > targetError * Math.abs(values[index]);
      isDone &&= !isShort;
      return isShort;
    });
    return isDone;
  }

  private estimate(index: number, output: SimulatedOutput, regressed: BatchSums, all: BatchSums): void {
    const { scale, least, rareChange, record } = output;
    const means = output.controlMeans.map((mean) => valueOfMean(mean, this.claimPrices));
    const moments = regressed.sums.subarray(record * MOMENTS_LENGTH);
    const { slopes, boldSlopes, residualVariance } = regress(moments, regressed.samples, means.length);
    const controlled = ({ samples, sums }: BatchSums, by = slopes): number => {
      let mean = sums[record * VARIABLES] / samples;
      for (let control = 0; control < by.length; control++) {
        mean -= by[control] * (sums[record * VARIABLES + 1 + control] / samples - means[control]);
      }
      return mean;
    };
    // The sample cannot show an outcome that it missed, so the error allows for one path more of it.
    const unseen = rareChange / (2 * all.samples);
    const value = controlled(all);
    // Nor a tail that it hardly reached, except as a shortfall in the controls that were left out for it.
    const tail = controlled(all, boldSlopes) - value;
    this.prices.values[index] = scale * Math.max(value, least);
    const byBatch = this.batches.map((batch) => controlled(batch));
    const variance = this.hasIndependentPaths ? residualVariance / all.samples : batchError(byBatch) ** 2;
    this.prices.standardErrors[index] = Math.abs(scale) * Math.sqrt(variance + unseen * unseen + tail * tail);
    for (const [batch, own] of byBatch.entries()) this.prices.batchValues[index * BATCH_COUNT + batch] = scale * own;
    this.anchored?.estimate(index, output, { value, byBatch, slopes, means, extraVariance: unseen ** 2 + tail ** 2 });
  }
}

function pooled(batches: readonly BatchSums[]): BatchSums {
  return { samples: sum(batches.map(({ samples }) => samples)), sums: totalOf(batches.map(({ sums }) => sums)) };
}
