import { dot } from '../../math/statistics.ts';
import { batchError } from '../estimate/batch-error.ts';
import { valueOfMean } from '../plan/claims.ts';
import type { Plan, SimulatedOutput } from '../plan/plan.ts';
import { type AnchoredPrices, BATCH_COUNT } from '../request.ts';
import { AnchorSample } from './anchor-sample.ts';
import { ANCHORS_A_DATE, anchorPricesOf, anchorSpanOf } from './anchors.ts';
import { type PlannedAnchors, WEIGHTED_SUMS, type Weighting } from './layout.ts';
import type { MarketPrices } from './market-prices.ts';
import { surfaceMissesOf } from './surface-miss.ts';
import { type AnchorPrices, WEIGHT_ROWS, weightsOf } from './weights.ts';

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

/** One scenario's weighted sums so far, and the anchored prices that they give. */
export class AnchoredTally {
  readonly prices: AnchoredPrices;
  private readonly market: MarketPrices;
  private readonly anchorPrices: AnchorPrices;
  private readonly rowCount: number;
  private readonly batches: { paths: number; sums: Float64Array }[] = [];

  /** `market` prices the plan's claims, and then the anchors' options. */
  constructor({ outputs, claims }: Plan, market: MarketPrices) {
    const ofAnchors = (prices: number[][]): number[] => anchorPricesOf(prices.slice(claims.length));
    this.market = market;
    this.anchorPrices = { prices: ofAnchors(market.prices), spreadMoves: market.spreadMoves.map(ofAnchors) };
    this.rowCount = WEIGHT_ROWS.firstMove + market.spreadMoves.length;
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

  /** By batch, from one round's paths. The first round says how well the model suits the market. */
  weigh(anchors: PlannedAnchors, batches: readonly AnchorSample[]): Weighting[] {
    const { dates, horizons, underlyings } = anchors;
    const pooled = AnchorSample.pooled(batches);
    const weights = weightsOf(anchors, this.anchorPrices, { pooled, batches });
    if (this.prices.horizons.length === 0) {
      const misses = surfaceMissesOf(dates, this.anchorPrices.prices, pooled);
      this.prices.horizons = horizons.map((horizon, position) => {
        const { first, count } = anchorSpanOf(horizon, underlyings);
        const last = (first + count) / ANCHORS_A_DATE - 1;
        const { effectiveSample } = weights[position];
        return { horizon, years: dates[last].years, effectiveSample, surfaceMiss: misses[last] };
      });
    }
    return batches.map((_, batch) => weights.map(({ rows }) => rows[batch]));
  }

  add(batch: number, paths: number, sums: Float64Array): void {
    const earlier = this.batches[batch];
    for (let at = 0; earlier && at < sums.length; at++) sums[at] += earlier.sums[at];
    this.batches[batch] = { paths: paths + (earlier?.paths ?? 0), sums };
  }

  /** The weights take out the miss on the anchors, and the output's own controls what is left of it on them. */
  estimate(index: number, output: SimulatedOutput, fitted: FittedEstimate): void {
    if (output.mean || output.isCheck) return;
    const { scale, least, record, controlMeans } = output;
    const { slopes } = fitted;
    const weighted = ({ sums }: { sums: Float64Array }, row: number): number => {
      const start = (record * this.rowCount + row) * WEIGHTED_SUMS;
      return slopes.reduce((total, slope, control) => total - slope * sums[start + 1 + control], sums[start]);
    };
    const paths = this.batches.reduce((total, batch) => total + batch.paths, 0);
    const overAll = (row: number): number =>
      this.batches.reduce((total, batch) => total + weighted(batch, row), 0) / paths;
    const controlMisses = controlMeans.map((mean, at) => valueOfMean(mean, this.market.prices) - fitted.means[at]);
    const fromControls = dot(slopes, controlMisses);
    const byBatch = this.batches.map(
      (batch, at) => fitted.byBatch[at] + fromControls + weighted(batch, WEIGHT_ROWS.ownBatch) / batch.paths,
    );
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
