import type { CalibrationResult } from '../../calibration/request.ts';
import { cellsOf } from '../../calibration/settings.ts';
import type { Outcome } from '../../errors.ts';
import { type Policy, wantsAnchoring } from '../policy/policy.ts';
import type { CellSimulation, MarketResults, PriceColumn, RunCalibration, RunInputs, RunResults } from '../run.ts';
import { runCellsOf } from './joint-cells.ts';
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

export function resultsOf(inputs: RunInputs, markets: readonly PricedMarket[]): RunResults {
  const { book, policy } = inputs;
  const cells = runCellsOf(inputs);
  const columnsOf = (choose: (cell: PricedCell) => PriceColumn | null): PriceColumn[] =>
    cells.map((_, cell) => {
      const column: PriceColumn = { values: book.trades.map(() => null), standardErrors: book.trades.map(() => null) };
      for (const market of markets) {
        const outcome = market.cells.at(cell);
        const own = outcome?.ok && choose(outcome.value);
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
    markets: markets.filter(({ members }) => !members).map(marketResultsOf),
    joints: markets.flatMap((each) => (each.members ? { name: each.plan.name, simulations: simulationsOf(each) } : [])),
    prices: columnsOf((cell) => cell),
    ...(wantsAnchoring(policy) && { anchored: columnsOf(({ anchored }) => anchored) }),
  };
}

function marketResultsOf(market: PricedMarket): MarketResults {
  const { plan, calibration, marketSurface } = market;
  const { fits, sample } = calibration;
  return {
    underlying: plan.name,
    fits,
    sample,
    simulations: simulationsOf(market),
    ...(marketSurface && { marketSurface }),
  };
}

function simulationsOf({ cells }: PricedMarket): Outcome<CellSimulation>[] {
  return cells.map((outcome) => {
    if (!outcome.ok) return outcome;
    const { paths, vanillaChecks, correlationMiss, anchored } = outcome.value;
    const anchoring = anchored && { horizons: anchored.horizons, spreadMoves: anchored.spreadMoves };
    return {
      ...outcome,
      value: { paths, vanillaChecks, ...(correlationMiss !== undefined && { correlationMiss }), ...anchoring },
    };
  });
}
