// A run's groups with their plans, fits and surfaces, and as yet no prices.
import type { Outcome } from '../../../engine/errors.ts';
import type { MarketSurface } from '../../../engine/local-vol/market-surface.ts';
import { wantsAnchoring } from '../../../engine/risk/policy/policy.ts';
import { centralSurfaceOf } from '../../../engine/risk/pricing/anchoring.ts';
import type { TradeGroup } from '../../../engine/risk/pricing/groups.ts';
import { jointCalibrationOf, runCellsOf } from '../../../engine/risk/pricing/joint-cells.ts';
import { linkagesOf } from '../../../engine/risk/pricing/linkages.ts';
import { planGroup } from '../../../engine/risk/pricing/plan.ts';
import type { PricedMarket } from '../../../engine/risk/pricing/priced-market.ts';
import type { RunCalibration, RunInputs } from '../../../engine/risk/run.ts';
import type { JobContext } from '../job-context.ts';

/** `calibrations` is by market. */
export async function prepareGroups(
  inputs: RunInputs,
  groups: readonly TradeGroup[],
  calibrations: readonly RunCalibration[],
  context: JobContext<never>,
): Promise<PricedMarket[]> {
  const { policy, markets } = inputs;
  const inBaskets = new Set(groups.flatMap((group) => (group.markets.length > 1 ? group.markets : [])));
  const surfaceOf = async (market: number): Promise<Outcome<MarketSurface> | undefined> => {
    if (!wantsAnchoring(policy) && !inBaskets.has(market)) return undefined;
    const derived = centralSurfaceOf(calibrations[market]);
    if (derived) return { ok: true, value: derived };
    const quotes = markets[market].calibration.surface;
    return calibrations[market].marketSurface ?? context.run('fitSurface', { quotes, wings: 'central' });
  };
  const surfaces = await Promise.all([...markets.keys()].map(surfaceOf));
  const singles = calibrations.map((calibration, market): PricedMarket => {
    const marketSurface = (wantsAnchoring(policy) && surfaces[market]) || null;
    return { plan: planGroup(inputs, groups[market]), calibration, marketSurface, cells: [], vegaCell: null };
  });
  const cells = runCellsOf(inputs, groups);
  const joints = groups.slice(markets.length).map((group): PricedMarket => {
    const plan = planGroup(inputs, group);
    const members = group.markets.map((market) => singles[market]);
    const own = group.markets.map((market) => ({ ...calibrations[market], marketSurface: surfaces[market] }));
    const calibration = jointCalibrationOf(inputs, group, cells, own);
    const { marketSurface } = members.find((member) => !member.marketSurface?.ok) ?? members[0];
    const links = plan.joint?.links;
    const linkages = links?.ok ? linkagesOf(links.value.correlations, calibration, own, policy.simulation) : undefined;
    return { plan, calibration, marketSurface, cells: [], vegaCell: null, members, linkages };
  });
  return [...singles, ...joints];
}
