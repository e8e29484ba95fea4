// Further prices of the few trades whose verdicts or moves need explaining. They change no price and no verdict.
import type { Runner } from '../../simulation/batch/runner.ts';
import type { RunInputs } from '../run.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { findSensitivities, type Sensitivities } from './last-run.ts';
import { type MovedBarriers, type MovedBarriersByTrade, priceMovedBarriers } from './moved-barriers.ts';

export interface Repricings {
  movedBarriers: Map<Position, MovedBarriers>;
  sensitivities: Map<Position, Sensitivities>;
}

/** Moved barriers that are `known` are not priced again, and new ones are added to them. */
export async function reprice(
  inputs: RunInputs,
  positions: readonly Position[],
  runner: Runner,
  known: MovedBarriersByTrade,
): Promise<Repricings> {
  const { movedBarriers, sensitivities }: Repricings = { movedBarriers: new Map(), sensitivities: new Map() };
  for (const [market, own] of Map.groupBy(positions, (position) => position.market)) {
    const indexOf = ({ slot }: Position): number => market.plan.trades[slot].index;
    const unknown = own.filter((position) => !known[indexOf(position)]);
    for (const [position, moved] of await priceMovedBarriers(inputs.policy, market, unknown, runner)) {
      known[indexOf(position)] = moved;
    }
    for (const position of own) if (known[indexOf(position)]) movedBarriers.set(position, known[indexOf(position)]);
    for (const entry of await findSensitivities(inputs, market, own, runner)) sensitivities.set(...entry);
  }
  return { movedBarriers, sensitivities };
}
