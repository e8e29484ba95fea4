import type { Outcome } from '../../../engine/errors.ts';
import { groupTrades } from '../../../engine/risk/pricing/groups.ts';
import { isPassedOver } from '../../../engine/risk/pricing/passed-over.ts';
import { gridCells, requestFor } from '../../../engine/risk/pricing/requests.ts';
import type { RunCalibration, RunInputs } from '../../../engine/risk/run.ts';
import { greeks } from '../../../engine/simulation/greeks/greeks.ts';
import type { Greeks } from '../../../engine/simulation/request.ts';
import type { JobContext } from '../job-context.ts';
import { prepareGroups } from './prepare-groups.ts';
import { runnerOf } from './simulation.ts';

/** A cell's fit, and the Greeks under it. */
export type GreeksInCell = RunCalibration['fits'][number] & { greeks: Outcome<Greeks> };

/** Of the book's one trade, as fitted, in each of its cells that is no variant. Empty unless the trade is live. */
export async function tradeGreeksJob(
  { inputs, calibrations }: { inputs: RunInputs; calibrations: RunCalibration[] },
  context: JobContext<never>,
): Promise<GreeksInCell[]> {
  const markets = await prepareGroups(inputs, groupTrades(inputs), calibrations, context);
  const found = markets.find(({ plan }) => plan.trades.length > 0);
  const resolution = found?.plan.trades[0].resolution;
  if (!found || resolution?.status !== 'live') return [];
  const market = { ...found, marketSurface: null };
  const { fits } = market.calibration;
  const cells = [...fits.keys()].filter((cell) => !fits[cell].scenario && !isPassedOver(fits[cell].outcome));
  const pending = gridCells(
    inputs.policy,
    market,
    cells.filter((cell) => fits[cell].outcome.ok),
  );
  const plan = { ...market.plan, contracts: [resolution.contract] };
  const runner = runnerOf(context);
  const { request, simulated, refused } = await requestFor(market, plan, pending, inputs.policy.simulation, runner);
  const outcomes = await greeks(request, runner);
  const greeksIn = (cell: number): Outcome<Greeks> => {
    const { outcome: fit } = fits[cell];
    if (!fit.ok) return fit;
    const refusal = refused.find((each) => each.pending.cell === cell);
    if (refusal) return { ok: false, reason: refusal.reason };
    const outcome = outcomes[simulated.findIndex((each) => each.cell === cell)];
    return outcome.ok ? { ok: true, value: outcome.value[0] } : outcome;
  };
  return cells.map((cell) => ({ ...fits[cell], greeks: greeksIn(cell) }));
}
