// Further prices of the few trades whose verdicts or moves need explaining. They change no price and no verdict.
import type { Runner } from '../../simulation/batch/runner.ts';
import type { RunInputs } from '../run.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { findSensitivities, type Sensitivities } from './last-run.ts';
import { type MovedBarriers, priceMovedBarriers } from './moved-barriers.ts';

export interface Repricings {
  movedBarriers: Map<Position, MovedBarriers>;
  sensitivities: Map<Position, Sensitivities>;
}

export async function reprice(inputs: RunInputs, positions: readonly Position[], runner: Runner): Promise<Repricings> {
  const { movedBarriers, sensitivities }: Repricings = { movedBarriers: new Map(), sensitivities: new Map() };
  for (const [market, own] of Map.groupBy(positions, (position) => position.market)) {
    for (const entry of await priceMovedBarriers(inputs.policy, market, own, runner)) movedBarriers.set(...entry);
    for (const entry of await findSensitivities(inputs, market, own, runner)) sensitivities.set(...entry);
  }
  return { movedBarriers, sensitivities };
}
