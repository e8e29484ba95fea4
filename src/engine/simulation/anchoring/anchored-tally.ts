import { dot } from '../../math/statistics.ts';
import { addMoments } from '../batch/moments.ts';
import { batchError } from '../estimate/batch-error.ts';
import { valueOfMean } from '../plan/claims.ts';
import type { Plan, SimulatedOutput } from '../plan/plan.ts';
import { type AnchoredPrices, BATCH_COUNT } from '../request.ts';
import type { AnchorSample } from './anchor-sample.ts';
import { ANCHORS_A_DATE, anchorPricesOf, anchorSpanOf } from './anchors.ts';
import { type PlannedAnchors, WEIGHTED_SUMS, type Weighting } from './layout.ts';
import type { MarketPrices } from './market-prices.ts';
import { surfaceMissesOf } from './surface-miss.ts';
import { type AnchorPrices, type RestSums, TEAM, teamOf, WEIGHT_ROWS, Weigher } from './weights.ts';

/** An output's price as fitted, in its own units and before any floor. */
export interface FittedEstimate {
  value: number;
  byBatch: number[];
  /** Of its controls: their slopes, and their means in the model. */
  slopes: number[];
  means: number[];
  /** For what no batch can show. */
  extraVariance: number;
}

const TEAMS = Array.from({ length: BATCH_COUNT }, (_, batch) => teamOf(batch));

function ownRowOf(batch: number): number {
  return WEIGHT_ROWS.firstOfTeam + (batch % TEAM);
}

/** One scenario's weighted sums so far, and the anchored prices that they give. */
export class AnchoredTally {
  readonly prices: AnchoredPrices;
  private readonly market: MarketPrices;
  private readonly anchorPrices: AnchorPrices;
  private readonly rowCount: number;
  private readonly batches: { paths: number; sums: Float64Array }[];

  /** `market` prices the plan's claims, and then the anchors' options. */
  constructor({ outputs, claims, program }: Plan, market: MarketPrices) {
    const ofAnchors = (prices: number[][]): number[] => anchorPricesOf(prices.slice(claims.length));
    this.market = market;
    this.anchorPrices = { prices: ofAnchors(market.prices), spreadMoves: market.spreadMoves.map(ofAnchors) };
    this.rowCount = WEIGHT_ROWS.firstMove + market.spreadMoves.length;
    const length = program.recordCount * this.rowCount * WEIGHTED_SUMS;
    this.batches = Array.from({ length: BATCH_COUNT }, () => ({ paths: 0, sums: new Float64Array(length) }));
    const values = outputs.map(({ scale, mean }) => (mean ? scale * valueOfMean(mean, market.prices) : Number.NaN));
    this.prices = {
      values,
      standardErrors: values.map(() => 0),
      batchValues: Float64Array.from(
        { length: values.length * BATCH_COUNT },
        (_, at) => values[(at / BATCH_COUNT) | 0],
      ),
      spreadMoves: market.spreadMoves.map((move) =>
        outputs.map(({ scale, mean }) => (mean ? scale * valueOfMean({ ...mean, constant: 0 }, move) : Number.NaN)),
      ),
      horizons: [],
    };
  }

  /** From the regressed paths of one round, by batch. */
  weigherOf(anchors: PlannedAnchors, batches: readonly AnchorSample[]): Weigher {
    return new Weigher(anchors, this.anchorPrices, batches);
  }

  /** By batch, once the rest of the round's paths are in. The first round says how well the model suits the market. */
  lastWeightings(
    { dates, horizons, underlyings }: PlannedAnchors,
    weigher: Weigher,
    rests: readonly RestSums[],
  ): Weighting[] {
    const samples = weigher.samplesWith(rests);
    if (this.prices.horizons.length === 0) {
      const misses = surfaceMissesOf(dates, this.anchorPrices.prices, samples);
      const effective = weigher.effectiveSamples(samples);
      this.prices.horizons = horizons.map((horizon, position) => {
        const { first, count } = anchorSpanOf(horizon, underlyings);
        const last = (first + count) / ANCHORS_A_DATE - 1;
        return { horizon, years: dates[last].years, effectiveSample: effective[position], surfaceMiss: misses[last] };
      });
    }
    return weigher.lastWeightings(samples);
  }

  add(batch: number, paths: number, sums: Float64Array): void {
    this.batches[batch].paths += paths;
    addMoments(this.batches[batch].sums, sums);
  }

  /** Of paths that are not regressed. Their one row of weights is that of all the paths, and their batch's own. */
  addPlain(batch: number, paths: number, sums: Float64Array): void {
    const own = this.batches[batch];
    own.paths += paths;
    for (let at = 0; at < sums.length; at++) {
      const start = (at - (at % WEIGHTED_SUMS)) * this.rowCount + (at % WEIGHTED_SUMS);
      own.sums[start + WEIGHT_ROWS.all * WEIGHTED_SUMS] += sums[at];
      own.sums[start + ownRowOf(batch) * WEIGHTED_SUMS] += sums[at];
    }
  }

  /** The weights take out the miss on the anchors, and the output's own controls what is left of it on them. */
  estimate(index: number, output: SimulatedOutput, fitted: FittedEstimate): void {
    if (output.mean || output.isCheck) return;
    const { scale, least, record, controlMeans } = output;
    const { slopes } = fitted;
    const weighted = ({ sums }: { sums: Float64Array }, row: number): number => {
      const start = (record * this.rowCount + row) * WEIGHTED_SUMS;
      let total = sums[start];
      for (let control = 0; control < slopes.length; control++) total -= slopes[control] * sums[start + 1 + control];
      return total;
    };
    const paths = this.batches.reduce((total, batch) => total + batch.paths, 0);
    const overAll = (row: number): number =>
      this.batches.reduce((total, batch) => total + weighted(batch, row), 0) / paths;
    const controlMisses = controlMeans.map((mean, at) => valueOfMean(mean, this.market.prices) - fitted.means[at]);
    const fromControls = dot(slopes, controlMisses);
    const byBatch = this.batches.map((batch, at) => {
      let total = 0;
      for (const mate of TEAMS[at]) total += weighted(this.batches[mate], ownRowOf(at));
      return fitted.byBatch[at] + fromControls + total / batch.paths;
    });
    const { values, standardErrors, batchValues, spreadMoves } = this.prices;
    values[index] = scale * Math.max(fitted.value + fromControls + overAll(WEIGHT_ROWS.all), least);
    standardErrors[index] = Math.abs(scale) * Math.sqrt(batchError(byBatch) ** 2 + fitted.extraVariance);
    for (const [batch, value] of byBatch.entries()) batchValues[index * BATCH_COUNT + batch] = scale * value;
    for (const [move, changes] of this.market.spreadMoves.entries()) {
      const controlMoves = controlMeans.map((mean) => valueOfMean({ ...mean, constant: 0 }, changes));
      spreadMoves[move][index] = scale * (overAll(WEIGHT_ROWS.firstMove + move) + dot(slopes, controlMoves));
    }
  }
}
