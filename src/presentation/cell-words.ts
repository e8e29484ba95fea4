// How the cells are named and ordered wherever they stand side by side.

import type { Cell } from '../engine/calibration/cell.ts';
import { isDerived, variesCorrelation } from '../engine/risk/summary.ts';
import type { LabelledCell, TradeSummary } from './run-views.ts';

const DERIVED_GROUP = 'From the market surface';

const DERIVED_HINT = 'It is read off the market surface, so it minimises no error functional and has one cell.';
const WINGS_HINT =
  'Local vol with other vols beyond the quotes. It is shown for the trades that depend on them, whose market range it widens.';

const CORRELATION_HINT =
  'The same cell with other correlations. It is shown for the baskets or quantos whose range it widens.';

/** What tells a cell from the others of its model. */
export function fitName(cell: LabelledCell): string {
  return cell.label.slice(cell.modelLabel.length).trim() || 'market surface';
}

export function variantName(cell: Cell): string {
  return variesCorrelation(cell) ? 'correlation' : 'wings';
}

export interface CellHeading {
  /** In the run's cells. */
  at: number;
  cell: LabelledCell;
  group: string;
  title: string;
  /** For a cell that has no functional to explain it. */
  hint?: string;
}

/** The fitted models, then the derived ones under one heading, and then the variants that are among `scenarios`. */
export function cellHeadings(cells: readonly LabelledCell[], scenarios: readonly string[]): CellHeading[] {
  const rank = ({ cell }: CellHeading): number => Number(isDerived(cell)) + Number(cell.scenario !== undefined);
  return cells
    .map((cell, at): CellHeading => {
      if (cell.scenario) {
        const hint = variesCorrelation(cell) ? CORRELATION_HINT : WINGS_HINT;
        return { at, cell, group: `${cell.modelLabel} with`, title: fitName(cell), hint };
      }
      if (isDerived(cell)) return { at, cell, group: DERIVED_GROUP, title: cell.modelLabel, hint: DERIVED_HINT };
      return { at, cell, group: cell.modelLabel, title: fitName(cell) };
    })
    .filter(({ cell: { scenario } }) => !scenario || scenarios.includes(scenario))
    .sort((a, b) => rank(a) - rank(b));
}

/** Those that any of the trades' ranges allows for. */
export function scenariosIn(trades: readonly Pick<TradeSummary, 'scenarios'>[]): string[] {
  return [...new Set(trades.flatMap(({ scenarios }) => scenarios))];
}

/** Variants are no cells of their own. */
export function countCells(cells: readonly Cell[]): number {
  return cells.filter(({ scenario }) => !scenario).length;
}
