import { fewAtOnce } from '../../../common/few-at-once.ts';
import { InputError, NumericalError, type Outcome } from '../../../engine/errors.ts';
import { sum } from '../../../engine/math/statistics.ts';
import { assess, judgeBook } from '../../../engine/risk/assess.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { measuringCellOf } from '../../../engine/risk/pricing/anchoring.ts';
import { groupTrades } from '../../../engine/risk/pricing/groups.ts';
import { type FinishedCell, type PricedCell, pricedCellOf, VEGA_CELL } from '../../../engine/risk/pricing/plan.ts';
import { type PricedMarket, survivorsOf } from '../../../engine/risk/pricing/priced-market.ts';
import { gridCells, type PendingCell, requestFor, vegaCells } from '../../../engine/risk/pricing/requests.ts';
import { resultsOf } from '../../../engine/risk/pricing/results.ts';
import { reprice } from '../../../engine/risk/repricing/index.ts';
import type { MovedBarriersByTrade } from '../../../engine/risk/repricing/moved-barriers.ts';
import type { RunCalibration, RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import type { CheckedPrices } from '../../../engine/simulation/request.ts';
import { simulateEach } from '../../../engine/simulation/simulate.ts';
import { innerContext, type JobContext } from '../job-context.ts';
import { prepareGroups } from './prepare-groups.ts';
import { runnerOf } from './simulation.ts';

/** The threads would wait while one group's weights are solved for. */
const GROUPS_AT_ONCE = 2;

export interface PriceRunRequest {
  inputs: RunInputs;
  /** By market. */
  calibrations: RunCalibration[];
  /** From an earlier attempt, or a run that differs in its marks alone: these are not simulated again. */
  finished: FinishedCell[];
  /** Nor are these. */
  movedBarriers?: MovedBarriersByTrade;
}

export interface PricedRun extends RunOutputs {
  /** Those of the request, and any more that these marks needed. */
  movedBarriers: MovedBarriersByTrade;
}

/** Prices and assesses a calibrated run. Each cell is handed over as a part when it has finished. */
export async function priceRun(request: PriceRunRequest, context: JobContext<FinishedCell>): Promise<PricedRun> {
  const { inputs } = request;
  const groups = groupTrades(inputs);
  const markets = await prepareGroups(inputs, groups, request.calibrations, context);
  const sizes = groups.map(({ markets: own, trades }) => (trades.length > 0 ? own.length : 0));
  const done = sizes.map(() => 0);
  await fewAtOnce(markets, GROUPS_AT_ONCE, (market, index) => {
    const onProgress = (fraction: number): void => {
      done[index] = fraction * sizes[index];
      context.progress(sum(done) / (sum(sizes) || 1));
    };
    return priceGroup(request, market, index, innerContext(context, { onProgress, onPart: context.part })).then(() =>
      onProgress(1),
    );
  });
  const judged = judgeBook(inputs, markets);
  const movedBarriers = { ...request.movedBarriers };
  const repricings = await reprice(inputs, judged.positions, { run: runnerOf(context).run }, movedBarriers);
  return { results: resultsOf(inputs, markets), assessment: assess(inputs, judged, repricings), movedBarriers };
}

async function priceGroup(
  { inputs: { policy }, finished }: PriceRunRequest,
  priced: PricedMarket,
  group: number,
  context: JobContext<FinishedCell>,
): Promise<void> {
  const { calibration } = priced;
  const earlier = finished.filter((each) => each.group === group);
  for (const each of earlier) place(priced, each);
  for (const [cell, { outcome }] of calibration.fits.entries()) if (!outcome.ok) priced.cells[cell] = outcome;
  const unpriced = [...calibration.fits.keys()].filter((cell) => !priced.cells[cell]);
  const bumped = earlier.some(({ cell }) => cell === VEGA_CELL) ? null : vegaCells(policy, priced)?.bumped;
  const pending = [...gridCells(policy, priced, unpriced, measuringCellOf(calibration)), ...(bumped ? [bumped] : [])];
  if (pending.length > 0) await simulateInto(priced, pending, policy, group, context);
  // Without the bids and asks every range would be too narrow, so another cell stands in for one that fails.
  for (let cell = yetToMeasure(priced); cell !== null; cell = yetToMeasure(priced)) {
    const standIn = gridCells(policy, priced, [cell], cell);
    await simulateInto(priced, standIn, policy, group, innerContext(context, { onPart: context.part }));
  }
}

function place(priced: PricedMarket, { cell, outcome }: FinishedCell): void {
  if (cell !== VEGA_CELL) priced.cells[cell] = outcome;
  else priced.vegaCell = outcome.ok ? outcome.value : null;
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
  const { plan } = priced;
  const open = new Set(pending);
  const finish = (own: PendingCell, prices: Outcome<CheckedPrices>, correlationMiss?: number): void => {
    const outcome: Outcome<PricedCell> = prices.ok
      ? { ok: true, value: pricedCellOf(plan, prices.value, correlationMiss) }
      : prices;
    open.delete(own);
    const finished = { group, cell: own.isBump ? VEGA_CELL : own.cell, outcome };
    place(priced, finished);
    context.part(finished);
  };
  try {
    const runner = runnerOf(context);
    const { request, simulated, correlationMisses, refused } = await requestFor(
      priced,
      plan,
      pending,
      settings,
      runner,
    );
    for (const { pending: own, reason } of refused) finish(own, { ok: false, reason });
    await simulateEach(request, runner, (at, prices) => finish(simulated[at], prices, correlationMisses.at(at)));
  } catch (error) {
    // One group that cannot be simulated leaves the others to be priced.
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    for (const { cell, isBump } of open) if (!isBump) priced.cells[cell] = { ok: false, reason: error.message };
  }
}
