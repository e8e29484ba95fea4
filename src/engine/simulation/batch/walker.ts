// Walks one scenario's underlyings over a block's random numbers.

import { correlationFactor } from '../../math/correlation-matrix.ts';
import { rowsATrack } from '../../payoff/levels.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { Draws } from '../sampling/sampler.ts';
import type { SimulationSettings } from '../settings.ts';
import { type Arena, kernel, ROW_BYTES } from './kernel.ts';
import { layOutCell } from './layout.ts';
import { legsOf, type Scenario } from './scenario.ts';

export interface Ground {
  settings: SimulationSettings;
  /** By underlying, and then by refinement level. */
  timeSteps: TimeSteps[][];
  draws: Draws[][];
  /** Where the tracks go. */
  rows: number;
  dates: number;
  withQuantoTracks: boolean;
}

/** Returns what walks a block. That gives false where a path is not finite. */
export function layOutWalk(arena: Arena, scenario: Scenario, ground: Ground): (block: number) => boolean {
  const { settings, rows, dates } = ground;
  const { level, openingJump, joint } = scenario;
  const legs = legsOf(scenario);
  const factor = correlationFactor(joint?.drivers ?? [[1]]);
  const independent = ground.draws.map((own) => own[level]);
  const { volatility } = scenario.dynamics;
  const leadingRho = volatilityRuleOf(volatility).stepper(volatility, settings.scheme).rho;
  let nextQuantoTrack = legs.length;
  const walks = legs.map((leg, underlying) => {
    const steps = ground.timeSteps[underlying][level];
    const loadings = underlying > 0 ? factor[underlying] : [];
    const mix = loadings.map((loading, at) => ({ ...independent[at], loading }));
    const draws = { ...independent[underlying], steps };
    const walked = { ...leg, openingJump, mix, leadingRho, commonJumps: joint?.commonJumps ?? 0 };
    const tracks = [
      { track: underlying, cell: layOutCell(arena, { ...walked, quanto: undefined }, settings.scheme, draws) },
    ];
    if (leg.quanto && ground.withQuantoTracks) {
      tracks.push({ track: nextQuantoTrack++, cell: layOutCell(arena, walked, settings.scheme, draws) });
    }
    return (block: number): boolean =>
      tracks.every(({ track, cell }) =>
        kernel.walk(cell, settings.seed, block, rows + track * rowsATrack(dates) * ROW_BYTES, dates),
      );
  });
  return (block) => walks.every((walk) => walk(block));
}
