import type { Leg, Scenario } from '../batch/scenario.ts';
import type { SimulationRequest } from '../request.ts';
import { refinementLevelOf } from './refinement.ts';

/** By cell. The underlyings share their steps, so all take those of the one that needs the shortest. */
export function scenariosOf(request: Omit<SimulationRequest, 'contracts'>): Scenario[] {
  const { cells, joint, settings } = request;
  return cells.map((_, cell) => {
    const linkage = joint?.linkages[cell];
    const legs = [request, ...(joint?.others ?? [])].map(({ cells: own, fxVols }, underlying): Leg => {
      const quanto = fxVols && linkage && { fxVols, correlation: linkage.fxCorrelations[underlying] };
      return { dynamics: own[cell], quanto };
    });
    const [first, ...others] = legs;
    const level = refinementLevelOf(
      legs.map(({ dynamics }) => dynamics),
      settings,
    );
    return {
      ...first,
      level,
      joint: linkage && { others, drivers: linkage.drivers, commonJumps: linkage.commonJumps },
    };
  });
}
