import type { Cell } from '../../calibration/cell.ts';
import type { Outcome } from '../../errors.ts';
import type { MarketAssessment } from '../assessment.ts';
import { type CellTree, treeOf } from '../measures/measures.ts';
import { cellWeights } from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import type { RunCalibration } from '../run.ts';
import { admit } from '../verdict/admission.ts';
import { findReferenceCell } from '../verdict/judge.ts';
import type { GroupPlan, PricedCell } from './plan.ts';
import { vegaBumpOf, volRises } from './vega.ts';

/** One underlying, fitted and simulated. */
export interface PricedMarket {
  plan: GroupPlan;
  calibration: RunCalibration;
  cells: Outcome<PricedCell>[];
  /** The cell that `vegaBumpOf` describes. Null where there is none, or it failed. */
  vegaCell: PricedCell | null;
}

/** What the trades of one underlying share while they are assessed. */
export interface MarketView extends PricedMarket {
  assessment: MarketAssessment;
  admitted: { cell: Cell; prices: PricedCell }[];
  /** These three refer to positions in `admitted`. */
  tree: CellTree;
  weights: number[];
  reference: number | null;
  vega: { base: PricedCell; bumped: PricedCell; riseAt(years: number): number | null } | null;
}

export function viewMarket(policy: Policy, priced: PricedMarket): MarketView {
  const { plan, calibration, cells } = priced;
  const usable = calibration.fits.map(({ model, outcome }, index) => {
    const prices = cells[index];
    return { model, outcome: prices.ok ? outcome : prices };
  });
  const admission = admit(usable, policy.admission);
  const admitted = calibration.fits.flatMap(({ outcome: _outcome, ...cell }, index) => {
    const prices = cells[index];
    return prices.ok && admission.cells[index].admitted ? [{ cell, prices: prices.value }] : [];
  });
  const admittedCells = admitted.map(({ cell }) => cell);
  const tree = treeOf(admittedCells);
  const reference = findReferenceCell(policy, admittedCells);
  const { underlying, surface } = plan.market;
  const referenceCell = reference === null ? null : findReferenceCell(policy, calibration.fits);
  const assessment = { underlying, date: surface.date, spot: surface.spot, admission, referenceCell };
  return { ...priced, assessment, admitted, tree, weights: cellWeights(tree), reference, vega: vegaCellsOf(priced) };
}

function vegaCellsOf({ calibration, cells, vegaCell }: PricedMarket): MarketView['vega'] {
  const bump = vegaBumpOf(calibration);
  const base = bump && cells[bump.cell];
  return bump && base?.ok && vegaCell ? { base: base.value, bumped: vegaCell, riseAt: volRises(bump) } : null;
}
