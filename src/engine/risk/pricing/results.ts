import type { CalibrationResult } from '../../calibration/request.ts';
import { cellsOf } from '../../calibration/settings.ts';
import { type Policy, wantsAnchoring } from '../policy/policy.ts';
import type { MarketResults, PriceColumn, RunCalibration, RunInputs, RunResults } from '../run.ts';
import type { PricedCell } from './plan.ts';
import type { PricedMarket } from './priced-market.ts';

export function runCalibrationOf({ cells, sample }: CalibrationResult): RunCalibration {
  const fits = cells.map(({ outcome, ...cell }) => {
    if (!outcome.ok) return { ...cell, outcome };
    const { milliseconds: _milliseconds, ...search } = outcome.value.search;
    return { ...cell, outcome: { ...outcome, value: { ...outcome.value, search } } };
  });
  return { fits, sample };
}

/** One underlying's failure leaves the others to be priced. */
export function failedCalibration({ calibration }: Policy, reason: string): RunCalibration {
  return { fits: cellsOf(calibration).map((cell) => ({ ...cell, outcome: { ok: false, reason } })), sample: null };
}

export function resultsOf({ book, policy }: RunInputs, markets: readonly PricedMarket[]): RunResults {
  const cells = cellsOf(policy.calibration);
  const columnsOf = (choose: (cell: PricedCell) => PriceColumn | null): PriceColumn[] =>
    cells.map((_, cell) => {
      const column: PriceColumn = { values: book.trades.map(() => null), standardErrors: book.trades.map(() => null) };
      for (const market of markets) {
        const outcome = market.cells[cell];
        const own = outcome.ok && choose(outcome.value);
        if (!own) continue;
        for (const [slot, { index }] of market.plan.trades.entries()) {
          column.values[index] = own.values[slot];
          column.standardErrors[index] = own.standardErrors[slot];
        }
      }
      return column;
    });
  return {
    cells,
    markets: markets.map(marketResultsOf),
    prices: columnsOf((cell) => cell),
    ...(wantsAnchoring(policy) && { anchored: columnsOf(({ anchored }) => anchored) }),
  };
}

function marketResultsOf({ plan, calibration: { fits, sample }, marketSurface, cells }: PricedMarket): MarketResults {
  const simulations = cells.map((outcome) => {
    if (!outcome.ok) return outcome;
    const { paths, vanillaChecks, anchored } = outcome.value;
    const anchoring = anchored && { horizons: anchored.horizons, spreadMoves: anchored.spreadMoves };
    return { ...outcome, value: { paths, vanillaChecks, ...anchoring } };
  });
  return { underlying: plan.market.underlying, fits, sample, simulations, ...(marketSurface && { marketSurface }) };
}
