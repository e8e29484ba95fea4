// What the paths gave, as a run states it: each figure must stand beside this machine's, and the verdicts must follow
// from the stated ones.
import { groupTrades } from '../../engine/risk/pricing/groups.ts';
import { type FinishedCell, type NoisyColumn, VEGA_CELL } from '../../engine/risk/pricing/plan.ts';
import type { FinishedRun, PriceColumn, RunResults } from '../../engine/risk/run.ts';
import { findDifference, isSameFigure, LOOSE_ROUNDING } from './reproduction.ts';

/** Of a cell's share of effective paths, and of its miss of the surface, in vol. */
const HORIZON_ROUNDING = { effectiveSample: 2e-3, surfaceMiss: 1e-4 };

/** A search for drivers may stop one trial sooner or later. */
const CORRELATION_ROUNDING = 0.003;

function groupsOf({ markets, joints }: RunResults): RunResults['joints'] {
  return [...markets.map(({ underlying, simulations }) => ({ name: underlying, simulations })), ...joints];
}

/** This machine's cell with the stated figures in place of its own. The scatter of the paths stays. */
export function withStatedFigures({ inputs, results }: FinishedRun, finished: FinishedCell): FinishedCell {
  const { group, cell, outcome } = finished;
  if (!outcome.ok || cell === VEGA_CELL) return finished;
  const { trades } = groupTrades(inputs)[group];
  const restate = <Column extends NoisyColumn>(own: Column, stated?: PriceColumn): Column => ({
    ...own,
    values: trades.map((trade) => stated?.values[trade] ?? null),
    standardErrors: trades.map((trade) => stated?.standardErrors[trade] ?? null),
  });
  const own = outcome.value.anchored;
  const simulation = groupsOf(results)[group].simulations[cell];
  const { horizons = [], spreadMoves = [], correlationMiss } = simulation.ok ? simulation.value : {};
  const anchored = own && results.anchored ? { ...restate(own, results.anchored[cell]), horizons, spreadMoves } : own;
  return {
    group,
    cell,
    outcome: { ok: true, value: { ...restate(outcome.value, results.prices[cell]), anchored, correlationMiss } },
  };
}

/** Beside its prices, anchoring gives what decides how far a cell counts, and what the bids and asks leave open. */
export function findAnchoringDifference({ inputs, results }: FinishedRun, computed: RunResults): string | null {
  for (const [group, { trades }] of groupTrades(inputs).entries()) {
    const { name, simulations } = groupsOf(computed)[group];
    for (const [cell, here] of simulations.entries()) {
      const stated = groupsOf(results)[group].simulations[cell];
      const path = `${name}.simulations.${cell}`;
      if (stated.ok !== here.ok) return findDifference(stated.ok, here.ok, `${path}.ok`);
      if (!stated.ok || !here.ok) continue;
      const both = [stated.value, here.value];
      const errors = trades.map((trade) => computed.anchored?.[cell].standardErrors[trade] ?? 0);
      // A move within the price's own error of this machine's is taken for the same.
      const moves = stated.value.spreadMoves?.map((move, at) =>
        move.map((change, slot) => {
          const own = here.value.spreadMoves?.[at]?.[slot];
          const agrees =
            change !== null && typeof own === 'number' && isSameFigure(change, own, LOOSE_ROUNDING, errors[slot] / 10);
          return agrees ? own : change;
        }),
      );
      const [samples, samplesHere] = both.map(({ horizons }) =>
        horizons?.map(({ horizon, effectiveSample }) => ({ horizon, effectiveSample })),
      );
      const [misses, missesHere] = both.map(({ horizons }) =>
        horizons?.map(({ surfaceMiss }) => surfaceMiss && { beyondNoise: surfaceMiss.beyondNoise }),
      );
      // Rounding moves particles between a leverage's pools, so a miss, like a price, stands within this machine's error.
      const missErrors = here.value.horizons?.map(({ surfaceMiss }) => surfaceMiss?.standardError ?? 0) ?? [];
      const missRounding = Math.max(HORIZON_ROUNDING.surfaceMiss, ...missErrors);
      const [stillOff, stillOffHere] = both.map(({ correlationMiss }) => ({ correlationMiss }));
      const difference =
        findDifference(stillOff, stillOffHere, path, CORRELATION_ROUNDING) ??
        findDifference(moves, here.value.spreadMoves, `${path}.spreadMoves`) ??
        findDifference(samples, samplesHere, `${path}.horizons`, HORIZON_ROUNDING.effectiveSample) ??
        findDifference(misses, missesHere, `${path}.horizons`, missRounding);
      if (difference) return difference;
    }
  }
  return null;
}
