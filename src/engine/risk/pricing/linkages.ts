// How a group's underlyings move together in each cell.

import { remembered } from '../../../common/remembered.ts';
import { CORRELATION_SCENARIOS, type CorrelationKind } from '../../calibration/cell.ts';
import { type Outcome, resultOf } from '../../errors.ts';
import type { Matrix } from '../../math/correlation-matrix.ts';
import { localVolModel } from '../../models/derived.ts';
import { dynamicsOfFit } from '../../models/index.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import type { Match } from '../../simulation/linkage.ts';
import type { Linkage } from '../../simulation/request.ts';
import type { SimulationSettings } from '../../simulation/settings.ts';
import type { RunCalibration } from '../run.ts';
import type { CorrelationLevel, Correlations } from './correlations.ts';
import { fitIndexOf } from './joint-cells.ts';

export type MatchedLinkage = Linkage & Match;

/** By cell. Each is worked out when it is first asked for. */
export type Linkages = (cell: number, runner: Runner) => Promise<Outcome<MatchedLinkage>>;

/**
 * Desks quote correlation in local volatility, so there the given one drives the paths. Every other model gets the
 * drivers under which its returns are as correlated as those. `members` have their market surfaces.
 */
export function linkagesOf(
  correlations: Correlations,
  { fits: cells }: RunCalibration,
  members: readonly RunCalibration[],
  settings: SimulationSettings,
): Linkages {
  const targets = new Map<CorrelationLevel, Promise<Outcome<Matrix>>>();
  const wantedAt = async (level: CorrelationLevel, runner: Runner): Promise<Outcome<Matrix>> => {
    const given = correlations.underlyings[level];
    const dynamics = members.flatMap(({ marketSurface }) =>
      marketSurface?.ok ? dynamicsOfFit(localVolModel.id, { parameters: {}, surface: marketSurface.value }) : [],
    );
    if (dynamics.length < members.length) return { ok: true, value: given };
    return runner.run('runReturnCorrelations', { dynamics, settings, correlations: given });
  };
  const link = async (cell: number, runner: Runner): Promise<Outcome<MatchedLinkage>> => {
    const { model, scenario } = cells[cell];
    const level = levelIn(scenario, 'underlyings');
    const fxCorrelations = correlations.currency[levelIn(scenario, 'currency')].map((each) => each ?? 0);
    if (members.length === 1 || model === localVolModel.id) {
      return { ok: true, value: { drivers: correlations.underlyings[level], commonJumps: 0, miss: 0, fxCorrelations } };
    }
    const wanted = await remembered(targets, level, () => wantedAt(level, runner));
    if (!wanted.ok) return wanted;
    const dynamics = members.map(({ fits }) => dynamicsOfFit(model, resultOf(fits[fitIndexOf(cells, cell)].outcome)));
    const found = await runner.run('runCorrelationMatch', { dynamics, settings, correlations: wanted.value });
    return found.ok ? { ok: true, value: { ...found.value, fxCorrelations } } : found;
  };
  const known = new Map<number, Promise<Outcome<MatchedLinkage>>>();
  return (cell, runner) => remembered(known, cell, () => link(cell, runner));
}

function levelIn(scenario: string | undefined, kind: CorrelationKind): CorrelationLevel {
  const own = CORRELATION_SCENARIOS.find((each) => each.kind === kind);
  if (scenario === own?.low) return 'low';
  return scenario === own?.high ? 'high' : 'given';
}
