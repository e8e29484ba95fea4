import { InputError, NumericalError, type Outcome, resultOf } from '../../../engine/errors.ts';
import type { MarketSurface } from '../../../engine/local-vol/market-surface.ts';
import type { Surface } from '../../../engine/market/surface.ts';
import type { Dynamics } from '../../../engine/models/dynamics.ts';
import { dynamicsOfFit } from '../../../engine/models/index.ts';
import { assess, judgeBook } from '../../../engine/risk/assess.ts';
import { type Policy, wantsAnchoring } from '../../../engine/risk/policy/policy.ts';
import { anchorTargetsOf, centralSurfaceOf, measuringCellOf } from '../../../engine/risk/pricing/anchoring.ts';
import { groupTrades, type TradeGroup } from '../../../engine/risk/pricing/groups.ts';
import { type FinishedCell, type PricedCell, planGroup, pricedCellOf } from '../../../engine/risk/pricing/plan.ts';
import { type PricedMarket, survivorsOf } from '../../../engine/risk/pricing/priced-market.ts';
import { resultsOf } from '../../../engine/risk/pricing/results.ts';
import { onePointHigher, vegaBumpOf } from '../../../engine/risk/pricing/vega.ts';
import { reprice } from '../../../engine/risk/repricing/index.ts';
import type { RunCalibration, RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import type { AnchorTarget } from '../../../engine/simulation/anchoring/market-prices.ts';
import type { CheckedPrices } from '../../../engine/simulation/request.ts';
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

/** A cell to simulate. */
interface PendingCell {
  /** Null for the vega's bump, which is not in the grid. */
  cell: number | null;
  dynamics: Dynamics;
  target: AnchorTarget | null;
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
  const marketSurface = wantsAnchoring(policy)
    ? await marketSurfaceOf(calibration, plan.market.surface, context)
    : null;
  const priced: PricedMarket = { plan, calibration, marketSurface, cells: [], vegaCell: null };
  for (const { cell, outcome } of finished.filter((each) => each.group === group)) priced.cells[cell] = outcome;
  for (const [cell, { outcome }] of calibration.fits.entries()) if (!outcome.ok) priced.cells[cell] = outcome;
  const unpriced = [...calibration.fits.keys()].filter((cell) => !priced.cells[cell]);
  const pending = [...gridCells(policy, priced, calibration, unpriced), ...vegaCell(policy, priced)];
  await simulateInto(priced, pending, policy, group, context);
  // Without the bids and asks every range would be too narrow, so another cell stands in for one that fails.
  for (let cell = yetToMeasure(priced); cell !== null; cell = yetToMeasure(priced)) {
    const standIn = gridCells(policy, priced, survivorsOf(priced), [cell]);
    await simulateInto(priced, standIn, policy, group, innerContext(context, { onPart: context.part }));
  }
  return priced;
}

function gridCells(
  policy: Policy,
  { plan, marketSurface }: PricedMarket,
  calibration: RunCalibration,
  cells: readonly number[],
): PendingCell[] {
  const targets = marketSurface?.ok
    ? anchorTargetsOf(policy, calibration, marketSurface.value, plan.market.surface)
    : [];
  return cells.map((cell) => {
    const { model, outcome } = calibration.fits[cell];
    return { cell, dynamics: dynamicsOfFit(model, resultOf(outcome)), target: targets[cell] ?? null };
  });
}

function vegaCell({ basis }: Policy, { calibration, marketSurface }: PricedMarket): PendingCell[] {
  const bump = vegaBumpOf(calibration);
  if (!bump) return [];
  const isOnMarket = basis === 'market' && marketSurface?.ok;
  const target = isOnMarket ? { localVol: onePointHigher(marketSurface.value.localVol) } : null;
  return [{ cell: null, dynamics: bump.bumped, target }];
}

/** The cell that should now measure the bids and asks. Null where one has, or none can. */
function yetToMeasure(priced: PricedMarket): number | null {
  const hasMeasured = priced.cells.some((cell) => cell.ok && cell.value.anchored?.spreadMoves.length);
  return priced.marketSurface?.ok && !hasMeasured ? measuringCellOf(survivorsOf(priced)) : null;
}

async function simulateInto(
  priced: PricedMarket,
  pending: readonly PendingCell[],
  { simulation: settings }: Policy,
  group: number,
  context: JobContext<FinishedCell>,
): Promise<void> {
  const { plan, marketSurface } = priced;
  const { curves, tradingDays, contracts } = plan;
  const cells = pending.map(({ dynamics }) => dynamics);
  const anchoring = marketSurface?.ok
    ? { surface: marketSurface.value.localVol, targets: pending.map(({ target }) => target) }
    : undefined;
  const open = new Set(pending);
  const finish = (position: number, prices: Outcome<CheckedPrices>): void => {
    const { cell } = pending[position];
    const outcome: Outcome<PricedCell> = prices.ok ? { ok: true, value: pricedCellOf(plan, prices.value) } : prices;
    open.delete(pending[position]);
    if (cell === null) {
      priced.vegaCell = outcome.ok ? outcome.value : null;
    } else {
      priced.cells[cell] = outcome;
      context.part({ group, cell, outcome });
    }
  };
  try {
    await simulateEach({ curves, tradingDays, contracts, cells, anchoring, settings }, runnerOf(context), finish);
  } catch (error) {
    // One group that cannot be simulated leaves the others to be priced.
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    for (const { cell } of open) if (cell !== null) priced.cells[cell] = { ok: false, reason: error.message };
  }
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
