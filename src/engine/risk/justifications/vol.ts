import { formatNumber, formatPercent, formatVolPoints } from '../../../common/format.ts';
import { surfaceVolAt } from '../../market/surface-vols.ts';
import { forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { type EuropeanContract, isVanilla } from '../../products/contract.ts';
import type { Justification } from '../assessment.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { clearVega } from '../verdict/mark-check.ts';
import { impliedVolOf } from '../verdict/quoted.ts';
import type { Gap } from './gap.ts';

/** Nobody holds a view of a vol that is more than this multiple of the market's, or less than its inverse. */
const LARGEST_MULTIPLE = 2;
/** Of the at-the-money vol. A vega says little about a larger move. */
const LARGEST_LINEAR_MOVE = 1 / 3;

/** The change in the vols that takes the nearer end of the range to the mark. */
export function volMoveOf({ live, market, valuation }: Position, gap: Gap): Justification[] {
  if (!live) return [];
  const { contract } = live;
  const { curves, market: inputs } = market.plan;
  if (contract.kind === 'european' && isVanilla(contract)) return exactMove(curves, contract, gap);
  const vega = clearVega(valuation);
  if (vega === null) return [];
  const volPoints = (gap.mark - gap.end) / vega;
  const atTheMoney = surfaceVolAt(inputs.surface, contract.maturity, forwardAt(curves, contract.maturity));
  if (Math.abs(volPoints) > 100 * LARGEST_LINEAR_MOVE * atTheMoney) return [];
  const message = `With all vols about ${describeMove(volPoints)}, ${gap.endName} would reach the mark.`;
  return [{ kind: 'vol', volPoints, message }];
}

function exactMove(curves: TermStructure, contract: EuropeanContract, gap: Gap): Justification[] {
  const [marked, atEnd] = [gap.mark, gap.end].map((price) => impliedVolOf(curves, contract, price));
  if (!marked || !atEnd || Math.max(marked / atEnd, atEnd / marked) > LARGEST_MULTIPLE) return [];
  const volPoints = 100 * (marked - atEnd);
  const message =
    `The mark needs a vol of ${formatPercent(marked)}, which is ${describeMove(volPoints)} than the ` +
    `${formatPercent(atEnd)} of ${gap.endName}, ${formatNumber(gap.end)}.`;
  return [{ kind: 'vol', volPoints, message }];
}

function describeMove(volPoints: number): string {
  const size = Math.abs(volPoints) / 100;
  return `${formatVolPoints(size)} ${volPoints > 0 ? 'higher' : 'lower'}`;
}
