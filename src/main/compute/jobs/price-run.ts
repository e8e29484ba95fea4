import { InputError, NumericalError, type Outcome } from '../../../engine/errors.ts';
import type { Dynamics } from '../../../engine/models/dynamics.ts';
import { dynamicsOf } from '../../../engine/models/index.ts';
import { assess } from '../../../engine/risk/assess.ts';
import { type FinishedCell, type PricedCell, planMarket, pricedCellOf } from '../../../engine/risk/pricing/plan.ts';
import type { PricedMarket } from '../../../engine/risk/pricing/priced-market.ts';
import { resultsOf } from '../../../engine/risk/pricing/results.ts';
import { vegaBumpOf } from '../../../engine/risk/pricing/vega.ts';
import type { RunCalibration, RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import { innerContext, type JobContext } from '../job-context.ts';
import { type SimulatedCell, simulateJob } from './simulation.ts';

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
  const markets: PricedMarket[] = [];
  for (const market of inputs.markets.keys()) markets.push(await priceMarket(request, market, context));
  return { results: resultsOf(inputs, markets), assessment: assess(inputs, markets) };
}

async function priceMarket(
  { inputs, calibrations, finished }: PriceRunRequest,
  market: number,
  context: JobContext<FinishedCell>,
): Promise<PricedMarket> {
  const plan = planMarket(inputs, inputs.markets[market]);
  const calibration = calibrations[market];
  const cells: Outcome<PricedCell>[] = [];
  for (const earlier of finished) if (earlier.market === market) cells[earlier.cell] = earlier.outcome;
  const pending: { cell: number; dynamics: Dynamics }[] = [];
  for (const [cell, dynamics] of dynamicsByCell(calibration).entries()) {
    if (!dynamics.ok) cells[cell] = dynamics;
    else if (!cells[cell]) pending.push({ cell, dynamics: dynamics.value });
  }
  const onPart = ({ cell: position, prices }: SimulatedCell): void => {
    const { cell } = pending[position];
    cells[cell] = prices.ok ? { ok: true, value: pricedCellOf(plan, prices.value) } : prices;
    // The simulation keeps its results to the end, and these are most of their size.
    if (prices.ok) prices.value.batchValues = undefined;
    context.part({ market, cell, outcome: cells[cell] });
  };
  const onProgress = (fraction: number): void => context.progress((market + fraction) / inputs.markets.length);
  const { curves, tradingDays, contracts } = plan;
  const simulation = { curves, tradingDays, contracts, settings: inputs.policy.simulation, batches: true };
  try {
    const dynamics = pending.map((each) => each.dynamics);
    await simulateJob({ ...simulation, cells: dynamics }, innerContext(context, { onPart, onProgress }));
  } catch (error) {
    // One underlying that cannot be simulated leaves the others to be priced.
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    for (const { cell } of pending) cells[cell] ??= { ok: false, reason: error.message };
  }
  return { plan, calibration, cells };
}

/** The grid's cells, and then the one that is bumped for vega. */
function dynamicsByCell(calibration: RunCalibration): Outcome<Dynamics>[] {
  const grid = calibration.fits.map(
    ({ model, outcome }): Outcome<Dynamics> =>
      outcome.ok ? { ok: true, value: dynamicsOf(model, outcome.value.parameters) } : outcome,
  );
  const bump = vegaBumpOf(calibration);
  return bump ? [...grid, { ok: true, value: bump.bumped }] : grid;
}
