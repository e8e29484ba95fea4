import type { Cell, CellChoice } from '../../calibration/cell.ts';
import { mean, standardDeviation } from '../../math/statistics.ts';
import type { Measures, Split } from '../assessment.ts';
import { deviationNetOfNoise, estimateOf, type Replicates } from './jackknife.ts';

/** Cont (2004): the highest price less the lowest. */
export function priceRange(prices: readonly number[]): number {
  return Math.max(...prices) - Math.min(...prices);
}

/** Ender (21): each price over its own cell's vanilla, then the range of those over their mean. */
export function normalisedRange(prices: readonly number[], vanillas: readonly number[]): number {
  const normalised = prices.map((price, cell) => price / vanillas[cell]);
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
  const modelMeans: number[] = [];
  let functional = 0;
  let procedure = 0;
  for (const functionals of tree) {
    const means = functionals.map((positions) => {
      // Measured from one of the prices, equal prices have a variance of exactly zero.
      const own = positions.map((position) => prices[position] - prices[0]);
      procedure += populationVariance(own) / (functionals.length * tree.length);
      return mean(own);
    });
    functional += populationVariance(means) / tree.length;
    modelMeans.push(mean(means));
  }
  return { model: populationVariance(modelMeans), functional, procedure };
}

function populationVariance(values: readonly number[]): number {
  const centre = mean(values);
  let squares = 0;
  for (const value of values) squares += (value - centre) ** 2;
  return squares / values.length;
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
