import type { Cell } from '../../../engine/calibration/cell.ts';
import { cellLabel, modelLabel } from '../../../engine/risk/labels.ts';
import type { RunOutputs } from '../../../engine/risk/run.ts';
import type { CellPrice, LabelledCell } from '../../../presentation/run-views.ts';

export function labelled({ model, functional, procedure, scenario }: Cell): LabelledCell {
  const cell = { model, functional, procedure, ...(scenario && { scenario }) };
  return { ...cell, modelLabel: modelLabel(model), label: cellLabel(cell) };
}

/**
 * One trade's prices in the order of `cells`, which are the run's. The variants come last, and only a trade beyond the
 * quotes lists them. An unpriced trade has none.
 */
export function cellPricesOf(
  { results, assessment }: RunOutputs,
  cells: readonly LabelledCell[],
  trade: number,
): CellPrice[] {
  const { underlying, valuation } = assessment.trades[trade];
  const market = assessment.markets.find((each) => each.underlying === underlying);
  if (!market || !valuation) return [];
  const standing = market.standings[valuation.standing];
  const listed = valuation.isBeyondQuotes ? cells : cells.filter(({ scenario }) => !scenario);
  // Spelt out, since a large book has a quarter of a million of these and spreading is slow.
  return listed.map(({ model, functional, procedure, scenario, modelLabel, label }, column) => {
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
