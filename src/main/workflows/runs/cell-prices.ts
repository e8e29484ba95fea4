import type { Cell } from '../../../engine/calibration/cell.ts';
import { cellLabel, modelLabel } from '../../../engine/risk/labels.ts';
import { isPassedOver } from '../../../engine/risk/pricing/passed-over.ts';
import type { RunOutputs } from '../../../engine/risk/run.ts';
import { marketOf, scenariosOf } from '../../../engine/risk/summary.ts';
import type { CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import type { CellPrice, LabelledCell, TradeView } from '../../../presentation/run-views.ts';

export function labelled({ model, functional, procedure, scenario }: Cell): LabelledCell {
  const cell = { model, functional, procedure, ...(scenario && { scenario }) };
  return { ...cell, modelLabel: modelLabel(model), label: cellLabel(cell) };
}

/**
 * One trade with its prices, in the order of `cells`, which are the run's. It lists only the cells that it was meant
 * to be priced in and the variants that its range allows for, and its own indices of cells refer to that list.
 */
export function tradeViewOf(run: RunOutputs, cells: readonly LabelledCell[], index: number): TradeView {
  const trade = run.assessment.trades[index];
  const { underlying, valuation, check } = trade;
  const market = valuation && marketOf(run.assessment, { underlying, joint: valuation.joint });
  if (!market || !valuation) return { ...trade, cells: [] };
  const standing = market.standings[valuation.standing];
  const scenarios = scenariosOf(valuation);
  const columns = [...cells.keys()].filter((column) => {
    const { scenario } = cells[column];
    return scenario ? scenarios.includes(scenario) : !isPassedOver(standing[column]);
  });
  const view = { ...trade, cells: cellPricesOf(run, cells, columns, standing, index) };
  if (valuation.joint === null) return view;
  const own = <Holder extends { cell?: number | null }>(holder: Holder): Holder =>
    typeof holder.cell === 'number' ? { ...holder, cell: columns.indexOf(holder.cell) } : holder;
  return {
    ...view,
    valuation: { ...valuation, ends: { low: own(valuation.ends.low), high: own(valuation.ends.high) } },
    check: check && {
      ...check,
      justifyingCells: check.justifyingCells.map((cell) => columns.indexOf(cell)),
      justifications: check.justifications.map(own),
    },
  };
}

function cellPricesOf(
  { results }: RunOutputs,
  cells: readonly LabelledCell[],
  columns: readonly number[],
  standing: readonly CellAdmission[],
  trade: number,
): CellPrice[] {
  // Spelt out, since a large book has a quarter of a million of these and spreading is slow.
  return columns.map((column) => {
    const { model, functional, procedure, scenario, modelLabel, label } = cells[column];
    const anchored = results.anchored?.[column];
    const anchoredValue = anchored?.values[trade] ?? null;
    return {
      model,
      functional,
      procedure,
      scenario,
      modelLabel,
      label,
      value: results.prices[column].values[trade],
      standardError: results.prices[column].standardErrors[trade],
      anchored:
        anchoredValue === null ? null : { value: anchoredValue, standardError: anchored?.standardErrors[trade] ?? 0 },
      admitted: standing[column].admitted,
      share: standing[column].share,
      reason: standing[column].reason,
    };
  });
}
