import type { Cell, CellChoice } from '../../calibration/cell.ts';
import { mean, standardDeviation } from '../../math/statistics.ts';
import type { Measures, Split } from '../assessment.ts';
import { deviationNetOfNoise, estimateOf, type Replicates } from './jackknife.ts';

/** Cont (2004): the highest price less the lowest. */
export function priceRange(prices: readonly number[]): number {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  for (let cell = 0; cell < prices.length; cell++) {
    lowest = Math.min(lowest, prices[cell]);
    highest = Math.max(highest, prices[cell]);
  }
  return highest - lowest;
}

/** Ender (21): each price over its own cell's vanilla, then the range of those over their mean. */
export function normalisedRange(prices: readonly number[], vanillas: readonly number[]): number {
  const normalised = prices.slice();
  for (let cell = 0; cell < prices.length; cell++) normalised[cell] /= vanillas[cell];
  return priceRange(normalised) / Math.abs(mean(normalised));
}

/** Guillaume and Schoutens (4.1), with the sample deviation. */
export function deviationOverMean(prices: readonly number[]): number {
  return standardDeviation(prices) / Math.abs(mean(prices));
}

/** Positions in a list of cells: by model, then by functional, then by procedure. */
export type CellTree = number[][][];

export function treeOf(cells: readonly Cell[]): CellTree {
  const group = (positions: number[], level: CellChoice): number[][] => [
    ...Map.groupBy(positions, (position) => cells[position][level]).values(),
  ];
  return group([...cells.keys()], 'model').map((positions) => group(positions, 'functional'));
}

type CellPart = Exclude<keyof Split, 'correlation'>;

/** The law of total variance, nested. Models weigh the same, and so do the functionals within a model. */
function splitVariance(prices: readonly number[], tree: CellTree): Record<CellPart, number> {
  let functional = 0;
  let procedure = 0;
  for (let model = 0; model < tree.length; model++) {
    const functionals = tree[model];
    for (let at = 0; at < functionals.length; at++) {
      const positions = functionals[at];
      // Measured from one of the prices, equal prices have a variance of exactly zero.
      for (let own = 0; own < positions.length; own++) ofProcedures[own] = prices[positions[own]] - prices[0];
      ofFunctionals[at] = meanOfFirst(ofProcedures, positions.length);
      procedure += varianceOfFirst(ofProcedures, positions.length) / (functionals.length * tree.length);
    }
    functional += varianceOfFirst(ofFunctionals, functionals.length) / tree.length;
    ofModels[model] = meanOfFirst(ofFunctionals, functionals.length);
  }
  return { model: varianceOfFirst(ofModels, tree.length), functional, procedure };
}

/** Room for the means at each level of the tree, which a large book would otherwise allocate ten million times. */
const [ofProcedures, ofFunctionals, ofModels] = [[Number.NaN], [Number.NaN], [Number.NaN]];

function meanOfFirst(values: readonly number[], count: number): number {
  if (count === 1) return values[0];
  let total = 0;
  for (let at = 0; at < count; at++) total += values[at];
  return total / count;
}

function varianceOfFirst(values: readonly number[], count: number): number {
  if (count === 1) return 0;
  const centre = meanOfFirst(values, count);
  let squares = 0;
  for (let at = 0; at < count; at++) squares += (values[at] - centre) * (values[at] - centre);
  return squares / count;
}

/** `Measures` before their errors are read off, so that they can still be summed. */
export interface MeasureReplicates extends Record<keyof Split | 'range', Replicates> {
  normalisedRange: Replicates | null;
  dispersion: Replicates | null;
}

/** `prices` is by replicate, then by admitted cell. `vanillas` is null where there is none worth dividing by. */
export function measure(
  prices: readonly number[][],
  vanillas: readonly number[] | null,
  tree: CellTree,
  quantity: number,
): MeasureReplicates {
  const size = Math.abs(quantity);
  const variances = prices.map((each) => splitVariance(each, tree));
  const part = (name: CellPart): Replicates =>
    deviationNetOfNoise(variances.map((each) => each[name])).map((deviation) => size * deviation);
  const ifDefined = (ratios: Replicates): Replicates | null => (ratios.every(Number.isFinite) ? ratios : null);
  return {
    range: prices.map((each) => size * priceRange(each)),
    normalisedRange: vanillas && ifDefined(prices.map((each) => normalisedRange(each, vanillas))),
    dispersion: ifDefined(prices.map(deviationOverMean)),
    model: part('model'),
    functional: part('functional'),
    procedure: part('procedure'),
    correlation: prices.map(() => 0),
  };
}

export function measuresOf(replicates: MeasureReplicates): Measures {
  return {
    range: estimateOf(replicates.range),
    normalisedRange: replicates.normalisedRange && estimateOf(replicates.normalisedRange),
    dispersion: replicates.dispersion && estimateOf(replicates.dispersion),
    split: {
      model: estimateOf(replicates.model),
      functional: estimateOf(replicates.functional),
      procedure: estimateOf(replicates.procedure),
      correlation: estimateOf(replicates.correlation),
    },
  };
}
