// The cells of a run that has baskets or quantos, and which of them each such group is priced in.

import {
  type Cell,
  CORRELATION_SCENARIOS,
  type CorrelationKind,
  cellKey,
  correlationVariedIn,
} from '../../calibration/cell.ts';
import { cellsOf } from '../../calibration/settings.ts';
import type { Outcome } from '../../errors.ts';
import { derivedModels, localVolModel } from '../../models/derived.ts';
import type { RunCalibration, RunFit, RunInputs } from '../run.ts';
import { groupTrades, type TradeGroup } from './groups.ts';
import { NO_SUCH_CORRELATION, OUTSIDE_BASKET_GRID } from './passed-over.ts';

/** The policy's choice among the run's models and functionals. A run that names its own has all of them. */
function basketGridOf({ policy, overrides }: RunInputs): (cell: Cell) => boolean {
  const { calibration, baskets, referenceCell } = policy;
  const chosen = (choice: 'models' | 'functionals'): string[] => {
    const listed = calibration[choice].filter((each) => baskets[choice].includes(each));
    const isOwn = overrides.some(({ path }) => path === `calibration.${choice}`);
    return isOwn || listed.length === 0 ? calibration[choice] : listed;
  };
  const [models, functionals] = [chosen('models'), chosen('functionals')];
  return (cell) =>
    (models.includes(cell.model) && (derivedModels.has(cell.model) || functionals.includes(cell.functional))) ||
    (referenceCell !== null && cellKey(cell) === cellKey(referenceCell));
}

function hasKind({ markets, joint }: TradeGroup, kind: CorrelationKind): boolean {
  return kind === 'currency' ? Boolean(joint?.isQuanto) : markets.length > 1;
}

/** Those of the calibration, and after them the variants with other correlations that the book calls for. */
export function runCellsOf(inputs: RunInputs, groups: readonly TradeGroup[] = groupTrades(inputs)): Cell[] {
  const cells = cellsOf(inputs.policy.calibration);
  const usable = cells.filter(({ scenario }) => !scenario).filter(basketGridOf(inputs));
  const central = usable.find(({ model }) => model === localVolModel.id) ?? usable[0];
  const needed = CORRELATION_SCENARIOS.filter(({ kind }) => groups.some((group) => hasKind(group, kind)));
  return [...cells, ...needed.flatMap(({ low, high }) => [low, high].map((scenario) => ({ ...central, scenario })))];
}

/** The cell of the calibration whose fits a cell of the run is priced with. */
export function fitIndexOf(cells: readonly Cell[], cell: number): number {
  if (!correlationVariedIn(cells[cell])) return cell;
  const central = cellKey({ ...cells[cell], scenario: undefined });
  return cells.findIndex((each) => cellKey(each) === central);
}

/** A cell suits a basket as well as it suits the underlying that it fits worst. `members` are in the group's order. */
export function jointCalibrationOf(
  inputs: RunInputs,
  group: TradeGroup,
  cells: readonly Cell[],
  members: readonly RunCalibration[],
): RunCalibration {
  const isInGrid = members.length > 1 ? basketGridOf(inputs) : () => true;
  const outcomeOf = (cell: Cell, index: number): Outcome<RunFit> => {
    const kind = correlationVariedIn(cell);
    if (kind && !hasKind(group, kind)) return { ok: false, reason: NO_SUCH_CORRELATION };
    if (!kind && !isInGrid(cell)) return { ok: false, reason: OUTSIDE_BASKET_GRID };
    const fits: RunFit[] = [];
    for (const [at, member] of members.entries()) {
      const { outcome } = member.fits[fitIndexOf(cells, index)];
      if (!outcome.ok)
        return { ok: false, reason: `${inputs.markets[group.markets[at]].underlying}: ${outcome.reason}` };
      fits.push(outcome.value);
    }
    return { ok: true, value: fits.reduce((one, other) => (other.errors.ai > one.errors.ai ? other : one)) };
  };
  return { fits: cells.map((cell, index) => ({ ...cell, outcome: outcomeOf(cell, index) })), sample: null };
}
