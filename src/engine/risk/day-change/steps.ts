// From one run to a later one, a change at a time. Each step is a whole set of inputs that can be priced as a run is.
import { cellKey } from '../../calibration/cell.ts';
import type { Trade } from '../../products/trade.ts';
import { resolverOf } from '../pricing/resolver.ts';
import type { FinishedRun, MarketInputs, RunCalibration, RunInputs } from '../run.ts';
import { sameName } from '../verdict/trade-facts.ts';
import type { Comparison } from './comparison.ts';
import { withSpotMoved, withTimePassed } from './markets.ts';

export const STEP_NAMES = ['start', 'time', 'spot', 'vol', 'curves', 'correlation', 'terms'] as const;
export type StepName = (typeof STEP_NAMES)[number];

export interface PricingStep {
  inputs: RunInputs;
  /** By market. */
  calibrations: RunCalibration[];
  /** By trade: the one cell that it is priced in. */
  cells: number[];
}

/** The last two hold only the trades that they can move: the baskets and quantos, and those with new terms. */
export function stepsBetween(
  earlier: FinishedRun,
  later: FinishedRun,
  comparisons: readonly Comparison[],
): Record<StepName, PricingStep> {
  const pairs = later.inputs.markets.flatMap((after, now) => {
    const then = earlier.inputs.markets.findIndex(({ underlying }) => sameName(underlying, after.underlying));
    if (then < 0) return [];
    const fitsAfter = later.results.markets[now];
    const fitsBefore = inCellsOf(fitsAfter, earlier.results.markets[then]);
    return [{ before: earlier.inputs.markets[then], after, fitsBefore, fitsAfter }];
  });
  const [fitsBefore, fitsAfter] = [pairs.map((pair) => pair.fitsBefore), pairs.map((pair) => pair.fitsAfter)];
  const step = (
    markets: MarketInputs[],
    calibrations: RunCalibration[],
    jointMarket: RunInputs['jointMarket'],
    tradeOf: (comparison: Comparison) => Trade,
    chosen = comparisons,
  ): PricingStep => {
    const book = { ...later.inputs.book, trades: chosen.map(tradeOf), rejected: [] };
    const inputs = { ...later.inputs, book, markets, jointMarket, previous: null };
    return { inputs, calibrations, cells: chosen.map(({ cell }) => cell) };
  };
  const atStart = pairs.map(({ before }) => before);
  const atOldSpot = pairs.map(({ before, after }) => withTimePassed(before, after));
  const atNewSpot = pairs.map(({ before, after }) => withSpotMoved(before, after));
  const atEnd = pairs.map(({ after }) => after);
  const resolve = resolverOf(atOldSpot, null);
  // A past that only the book gives, such as a count of fixings, may be out of date on the later day.
  const aged = ({ before: { trade }, carried }: Comparison): Trade =>
    resolve(trade).status === 'unpriced' ? carried : trade;
  const [jointBefore, jointAfter] = [earlier, later].map(({ inputs }) => inputs.jointMarket);
  const joint = comparisons.filter(({ after }) => after.valuation.joint !== null);
  const amended = comparisons.filter(({ changedTerms }) => changedTerms.length > 0);
  return {
    start: step(atStart, fitsBefore, jointBefore, ({ before }) => before.trade),
    time: step(atOldSpot, fitsBefore, jointBefore, aged),
    spot: step(atNewSpot, fitsBefore, jointBefore, ({ carried }) => carried),
    vol: step(atNewSpot, fitsAfter, jointBefore, ({ carried }) => carried),
    curves: step(atEnd, fitsAfter, { ...jointAfter, correlations: jointBefore.correlations }, ({ carried }) => carried),
    correlation: step(atEnd, fitsAfter, jointAfter, ({ carried }) => carried, joint),
    terms: step(atEnd, fitsAfter, jointAfter, ({ after }) => after.trade, amended),
  };
}

/** The earlier fits in the order of the later grid, which may be another. */
function inCellsOf(later: RunCalibration, earlier: RunCalibration): RunCalibration {
  const outcomes = new Map(earlier.fits.map((fit) => [cellKey(fit), fit.outcome]));
  const missing = { ok: false, reason: 'The earlier run did not have this cell.' } as const;
  return { ...earlier, fits: later.fits.map((fit) => ({ ...fit, outcome: outcomes.get(cellKey(fit)) ?? missing })) };
}
