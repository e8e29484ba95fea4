import { formatNumber, formatPercent } from '../../../common/format.ts';
import { clamp } from '../../math/interpolation.ts';
import type { LiveTrade } from '../../products/resolve.ts';
import type { Justification } from '../assessment.ts';
import type { MovedBarriers } from '../repricing/moved-barriers.ts';
import type { Position } from '../verdict/assess-trade.ts';
import type { Gap } from './gap.ts';

/** The end of the range is taken to move in proportion to the repriced cell, up to this multiple or its inverse. */
const LARGEST_PROPORTION = 2;

/** The smallest move of the barrier that takes the nearer end of the range to the mark. */
export function barrierMoveOf({ live }: Position, gap: Gap, moved: MovedBarriers): Justification[] {
  const unmoved = moved.find(({ move }) => move === 0)?.price ?? 0;
  if (!live || !(unmoved > 0)) return [];
  const proportion = clamp(gap.end / unmoved, 1 / LARGEST_PROPORTION, LARGEST_PROPORTION);
  const wanted = unmoved + (gap.mark - gap.end) / proportion;
  const crossings = moved.slice(1).flatMap((above, at) => {
    const below = moved[at];
    const share = (wanted - below.price) / (above.price - below.price);
    return share >= 0 && share <= 1 ? [below.move + share * (above.move - below.move)] : [];
  });
  if (crossings.length === 0) return [];
  const [barrierMove] = crossings.sort((a, b) => Math.abs(a) - Math.abs(b));
  const message = `With ${moveText(live, barrierMove)}, ${gap.endName} would reach the mark.`;
  return [{ kind: 'barrier', barrierMove, message }];
}

function moveText({ contract, barrier }: LiveTrade, move: number): string {
  const size = formatPercent(Math.abs(move), Math.abs(move) < 0.01 ? 2 : 1);
  if ('upperBarrier' in contract) return `each barrier about ${size} further ${move > 0 ? 'out' : 'in'}`;
  const text = (level: number): string => (contract.basket ? formatPercent(level) : formatNumber(level, 4));
  const levels = barrier === null ? '' : `, at ${text(barrier * (1 + move))} in place of ${text(barrier)}`;
  return `the barrier about ${size} ${move > 0 ? 'higher' : 'lower'}${levels}`;
}
