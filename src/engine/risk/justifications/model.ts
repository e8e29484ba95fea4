import { formatNumber } from '../../../common/format.ts';
import type { Justification } from '../assessment.ts';
import { cellInWords } from '../labels.ts';
import type { Policy } from '../policy/policy.ts';
import type { CellAdmission } from '../verdict/admission.ts';
import { hasModelRisk, type Position } from '../verdict/assess-trade.ts';
import { pricesOfAll } from '../verdict/mark-check.ts';

const MOST_MODELS = 2;
/** Cells that all give one price still differ in its last digits. */
const ROUNDING_SHARE = 0.01;

/** The models that price nearest to the mark, among those within its tolerance, each by its nearest cell. */
export function modelsNear(policy: Policy, position: Position, mark: number): Justification[] {
  if (!position.live || !hasModelRisk(policy, position)) return [];
  const { market, standings, assessment } = position;
  const { fits } = market.calibration;
  const { low, high, tolerance, independent } = position.valuation;
  // A cell within the range is no nearer than the range itself, so it gets no allowance for spread and noise. Nor does
  // it tell anything unless it is nearer than the independent price.
  const reach = Math.min(tolerance, Math.abs(independent.value - mark) * (1 - ROUNDING_SHARE));
  const isTelling = ({ cell, value }: { cell: number; value: number }): boolean =>
    value < low || value > high || (standings.judged.cells[cell].admitted && Math.abs(value - mark) <= reach);
  const near = pricesOfAll(policy, position)
    .filter(({ cell }) => assessment.check?.justifyingCells.includes(cell))
    .filter(isTelling)
    .sort(nearestTo(mark));
  if (near.length === 0) return policy.basis === 'market' ? nearAsFitted(policy, position, mark) : [];
  const byModel = Map.groupBy(near, ({ cell }) => fits[cell].model);
  return [...byModel.values()].slice(0, MOST_MODELS).map(([{ cell, value }]) => {
    const price = `${cellInWords(fits[cell])} prices it at ${formatNumber(value)}, close to the mark`;
    return { kind: 'model', cell, message: price + describeStanding(standings.judged.cells[cell]) };
  });
}

function nearestTo(mark: number): (a: { value: number }, b: { value: number }) => number {
  return (a, b) => Math.abs(a.value - mark) - Math.abs(b.value - mark);
}

function describeStanding({ admitted, share, reason }: CellAdmission): string {
  if (admitted) return ', and counts for this trade.';
  return share === undefined
    ? `, but is left out for this trade, so it does not justify the mark. ${reason}`
    : `. ${reason}`;
}

/** A desk that marks with a fitted model has that model's miss on the vanillas in its mark. */
function nearAsFitted(policy: Policy, position: Position, mark: number): Justification[] {
  const [nearest] = pricesOfAll({ ...policy, basis: 'fitted' }, position).sort(nearestTo(mark));
  const anchored = pricesOfAll(policy, position).find(({ cell }) => cell === nearest?.cell);
  const { low, high, tolerance } = position.valuation;
  if (!anchored || Math.abs(nearest.value - mark) > tolerance) return [];
  if (nearest.value >= low && nearest.value <= high) return [];
  const message =
    `${cellInWords(position.market.calibration.fits[nearest.cell])} prices it at ${formatNumber(nearest.value)} as ` +
    `fitted, close to the mark, but that price does not count: it comes of missing the market’s vanillas, and is ` +
    `${formatNumber(anchored.value)} once anchored.`;
  return [{ kind: 'model', cell: nearest.cell, message }];
}
