import type { BarrierContract } from '../../products/catalogue/barrier.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import { gapOf } from '../justifications/gap.ts';
import type { Policy } from '../policy/policy.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { priceInOneCell } from './one-cell.ts';

/** Of the barrier's level. A desk's shift for gap risk is a few percent at most. */
const MOVES = [-0.1, -0.07, -0.04, -0.02, -0.01, 0, 0.01, 0.02, 0.04, 0.07, 0.1];

/** Each becomes as many contracts as there are moves, so a large book's would not fit in memory at once. */
const BARRIERS_AT_ONCE = 1000;

/** By rising move, with none among them. */
export type MovedBarriers = { move: number; price: number }[];

/** For the live barriers of one market whose marks do not pass. */
export async function priceMovedBarriers(
  policy: Policy,
  market: MarketView,
  positions: readonly Position[],
  runner: Runner,
): Promise<[Position, MovedBarriers][]> {
  const byPosition = positions.map(variantsOf).filter((variants) => variants.length > 0);
  const results: [Position, MovedBarriers][] = [];
  for (let first = 0; first < byPosition.length; first += BARRIERS_AT_ONCE) {
    const variants = byPosition.slice(first, first + BARRIERS_AT_ONCE).flat();
    const contracts = variants.map(({ contract }) => contract);
    const prices = await priceInOneCell(policy, market, { ...market.plan, contracts }, runner);
    if (!prices) continue;
    const priced = variants.map(({ position, move }, at) => ({ position, move, price: prices.base.values[at] }));
    results.push(...Map.groupBy(priced, ({ position }) => position));
  }
  return results;
}

function variantsOf(position: Position): { position: Position; move: number; contract: BarrierContract }[] {
  const contract = position.live?.contract;
  if (contract?.kind !== 'barrier' || !gapOf(position)) return [];
  return MOVES.map((move) => ({
    position,
    move,
    contract: { ...contract, barrier: contract.barrier * (1 + move) },
  })).filter(({ move, contract: moved }) => move === 0 || staysUntouched(moved, position.market.assessment.spot));
}

/** A barrier that has yet to start is a multiple of the spot at its start. One watched only at maturity is a strike. */
function staysUntouched({ barrier, direction, start, monitoring }: BarrierContract, spot: number): boolean {
  if (monitoring.kind === 'times' && monitoring.times.length === 1) return true;
  const level = start > 0 ? 1 : spot;
  return direction === 'up' ? barrier > level : barrier < level;
}
