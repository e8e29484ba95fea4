// From some cells of a group to the request that simulates them.
import { resultOf } from '../../errors.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { dynamicsOfFit } from '../../models/index.ts';
import type { AnchorTarget } from '../../simulation/anchoring/market-prices.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import type { SimulationRequest, Underlying } from '../../simulation/request.ts';
import type { SimulationSettings } from '../../simulation/settings.ts';
import type { Policy } from '../policy/policy.ts';
import { anchorTargetsOf } from './anchoring.ts';
import { fitIndexOf } from './joint-cells.ts';
import type { GroupPlan } from './plan.ts';
import { membersOf, type PricedMarket } from './priced-market.ts';
import { onePointHigher, vegaBumpOf, vegaCellOf } from './vega.ts';

/** One set of paths to simulate. */
export interface PendingCell {
  /** Of the grid. */
  cell: number;
  /** Set for the vega's bump of that cell, which is not in the grid. */
  isBump?: true;
  /** By underlying. */
  legs: { dynamics: Dynamics; target: AnchorTarget | null }[];
}

/** They must have been fitted. `measuring` is the one that also measures the bids and asks. */
export function gridCells(
  policy: Policy,
  market: PricedMarket,
  cells: readonly number[],
  measuring: number | null = null,
): PendingCell[] {
  const members = membersOf(market).map((member) => {
    const { calibration, marketSurface, plan } = member;
    const quotes = plan.market.calibration.surface;
    const isAnchored = market.marketSurface?.ok && marketSurface?.ok;
    return {
      ...member,
      ...(isAnchored && { targetOf: anchorTargetsOf(policy, calibration, marketSurface.value, quotes) }),
    };
  });
  return cells.map((cell) => {
    const index = fitIndexOf(market.calibration.fits, cell);
    const legs = members.map(({ calibration, targetOf }) => {
      const { model, outcome } = calibration.fits[index];
      return {
        dynamics: dynamicsOfFit(model, resultOf(outcome)),
        target: targetOf?.(index, cell === measuring) ?? null,
      };
    });
    return { cell, legs };
  });
}

/** The best-fitting cell and its bump, anchored on the market basis alone. Null where every cell has failed. */
export function vegaCells({ basis }: Policy, market: PricedMarket): Record<'base' | 'bumped', PendingCell> | null {
  const cell = vegaCellOf(market.calibration);
  if (cell === null) return null;
  const legs = membersOf(market).map(({ calibration, marketSurface }) => {
    const { base, bumped } = vegaBumpOf(calibration, cell);
    const isOnMarket = basis === 'market' && market.marketSurface?.ok && marketSurface?.ok;
    const localVol = isOnMarket ? marketSurface.value.localVol : null;
    return {
      base: { dynamics: base, target: localVol && { localVol } },
      bumped: { dynamics: bumped, target: localVol && { localVol: onePointHigher(localVol) } },
    };
  });
  return {
    base: { cell, legs: legs.map(({ base }) => base) },
    bumped: { cell, isBump: true, legs: legs.map(({ bumped }) => bumped) },
  };
}

export interface CellsRequest {
  request: SimulationRequest;
  /** The cells of the request. */
  simulated: PendingCell[];
  /** By those: how far the correlation of its returns is from the one that is wanted. Empty without joint paths. */
  correlationMisses: number[];
  /** Those whose trial paths failed. */
  refused: { pending: PendingCell; reason: string }[];
}

/** `plan` is the market's own, or one of other contracts or another day. */
export async function requestFor(
  market: PricedMarket,
  plan: GroupPlan,
  pending: readonly PendingCell[],
  settings: SimulationSettings,
  runner: Runner,
): Promise<CellsRequest> {
  const { tradingDays, contracts, joint } = plan;
  const { linkages: linkageOf } = market;
  const isLinked = joint && linkageOf && contracts.length > 0;
  const linkages = isLinked ? await Promise.all(pending.map(({ cell }) => linkageOf(cell, runner))) : [];
  const refused = linkages.flatMap((each, at) => (each.ok ? [] : { pending: pending[at], reason: each.reason }));
  const simulated = pending.filter((_, at) => linkages[at]?.ok !== false);
  const [first, ...others] = membersOf(market).map(({ marketSurface }, at): Underlying => {
    const targets = simulated.map(({ legs }) => legs[at].target);
    const isAnchored = marketSurface?.ok && targets.some(Boolean);
    return {
      curves: plan.members[at].curves,
      cells: simulated.map(({ legs }) => legs[at].dynamics),
      anchoring: isAnchored ? { surface: marketSurface.value.localVol, targets } : undefined,
      fxVols: isLinked ? resultOf(joint.links).fxVols[at] : undefined,
    };
  });
  const request: SimulationRequest = { ...first, tradingDays, contracts, settings };
  const found = linkages.flatMap((each) => (each.ok ? each.value : []));
  if (isLinked) request.joint = { others, linkages: found, discounts: resultOf(joint.discounts) };
  return { request, simulated, correlationMisses: found.map(({ miss }) => miss), refused };
}
