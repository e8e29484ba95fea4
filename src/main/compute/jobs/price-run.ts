import { InputError, NumericalError, type Outcome } from '../../../engine/errors.ts';
import type { MarketSurface } from '../../../engine/local-vol/market-surface.ts';
import type { Surface } from '../../../engine/market/surface.ts';
import type { Dynamics } from '../../../engine/models/dynamics.ts';
import { dynamicsOfFit } from '../../../engine/models/index.ts';
import { assess, judgeBook } from '../../../engine/risk/assess.ts';
import { wantsAnchoring } from '../../../engine/risk/policy/policy.ts';
import { anchorTargetsOf, centralSurfaceOf } from '../../../engine/risk/pricing/anchoring.ts';
import { groupTrades, type TradeGroup } from '../../../engine/risk/pricing/groups.ts';
import { type FinishedCell, type PricedCell, planGroup, pricedCellOf } from '../../../engine/risk/pricing/plan.ts';
import type { PricedMarket } from '../../../engine/risk/pricing/priced-market.ts';
import { resultsOf } from '../../../engine/risk/pricing/results.ts';
import { onePointHigher, vegaBumpOf } from '../../../engine/risk/pricing/vega.ts';
import { reprice } from '../../../engine/risk/repricing/index.ts';
import type { RunCalibration, RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import type { AnchorTarget } from '../../../engine/simulation/anchoring/market-prices.ts';
import { simulateEach } from '../../../engine/simulation/simulate.ts';
import { innerContext, type JobContext } from '../job-context.ts';
import { runnerOf } from './simulation.ts';

export interface PriceRunRequest {
  inputs: RunInputs;
  /** By market. */
  calibrations: RunCalibration[];
  /** From an earlier attempt: these are not simulated again. */
  finished: FinishedCell[];
}

/** Prices and assesses a calibrated run. Each cell is handed over as a part when it has finished. */
export async function priceRun(request: PriceRunRequest, context: JobContext<FinishedCell>): Promise<RunOutputs> {
  const { inputs } = request;
  const groups = groupTrades(inputs);
  const priced: PricedMarket[] = [];
  for (const [index, group] of groups.entries()) {
    const onProgress = (fraction: number): void => context.progress((index + fraction) / groups.length);
    priced.push(await priceGroup(request, group, index, innerContext(context, { onProgress, onPart: context.part })));
  }
  const judged = judgeBook(inputs, priced);
  const repricings = await reprice(inputs, judged.positions, { run: runnerOf(context).run });
  return { results: resultsOf(inputs, priced), assessment: assess(inputs, judged, repricings) };
}

async function priceGroup(
  { inputs, calibrations, finished }: PriceRunRequest,
  trades: TradeGroup,
  group: number,
  context: JobContext<FinishedCell>,
): Promise<PricedMarket> {
  const plan = planGroup(inputs, trades);
  const calibration = calibrations[trades.markets[0]];
  const { policy } = inputs;
  const quotes = plan.market.surface;
  const marketSurface = wantsAnchoring(policy) ? await marketSurfaceOf(calibration, quotes, context) : null;
  const targets = marketSurface?.ok ? anchorTargetsOf(policy, calibration, marketSurface.value, quotes) : [];
  const priced: PricedMarket = { plan, calibration, marketSurface, cells: [], vegaCell: null };
  const pending: { dynamics: Dynamics; target?: AnchorTarget; finish(outcome: Outcome<PricedCell>): void }[] = [];
  for (const [cell, { model, outcome: fit }] of calibration.fits.entries()) {
    const earlier = finished.find((each) => each.group === group && each.cell === cell);
    const finish = (outcome: Outcome<PricedCell>): void => {
      priced.cells[cell] = outcome;
      context.part({ group, cell, outcome });
    };
    if (!fit.ok) priced.cells[cell] = fit;
    else if (earlier) priced.cells[cell] = earlier.outcome;
    else pending.push({ dynamics: dynamicsOfFit(model, fit.value), target: targets[cell], finish });
  }
  const bump = vegaBumpOf(calibration);
  const finishVega = (outcome: Outcome<PricedCell>): void => {
    priced.vegaCell = outcome.ok ? outcome.value : null;
  };
  const isOnMarket = policy.basis === 'market' && marketSurface?.ok;
  const raised = isOnMarket ? { localVol: onePointHigher(marketSurface.value.localVol) } : undefined;
  if (bump) pending.push({ dynamics: bump.bumped, target: raised, finish: finishVega });
  const { curves, tradingDays, contracts } = plan;
  const cells = pending.map(({ dynamics }) => dynamics);
  const anchoring = marketSurface?.ok
    ? { surface: marketSurface.value.localVol, targets: pending.map(({ target }) => target ?? null) }
    : undefined;
  const request = { curves, tradingDays, contracts, cells, anchoring, settings: policy.simulation };
  try {
    await simulateEach(request, runnerOf(context), (position, prices) =>
      pending[position].finish(prices.ok ? { ok: true, value: pricedCellOf(plan, prices.value) } : prices),
    );
  } catch (error) {
    // One group that cannot be simulated leaves the others to be priced.
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    for (const cell of calibration.fits.keys()) priced.cells[cell] ??= { ok: false, reason: error.message };
  }
  return priced;
}

async function marketSurfaceOf(
  calibration: RunCalibration,
  quotes: Surface,
  context: JobContext<never>,
): Promise<Outcome<MarketSurface>> {
  const derived = centralSurfaceOf(calibration);
  if (derived) return { ok: true, value: derived };
  return calibration.marketSurface ?? context.run('fitSurface', { quotes, wings: 'central' });
}
