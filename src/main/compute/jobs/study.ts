import type { CalibrationRequest } from '../../../engine/calibration/request.ts';
import { cellsOf } from '../../../engine/calibration/settings.ts';
import { InputError, NumericalError, type Outcome } from '../../../engine/errors.ts';
import { contractsToValue, HEDGE_GREEKS, hedgeDayOf } from '../../../engine/hedging/greeks-request.ts';
import type { PositionsRequest } from '../../../engine/hedging/positions.ts';
import type { HedgeDay } from '../../../engine/hedging/records.ts';
import type { Surface } from '../../../engine/market/surface.ts';
import { termStructureOf } from '../../../engine/market/term-structure.ts';
import type { Dynamics } from '../../../engine/models/dynamics.ts';
import { dynamicsOf } from '../../../engine/models/index.ts';
import { normalisingVanilla } from '../../../engine/products/contract.ts';
import { contractOf } from '../../../engine/products/study-product.ts';
import type { DayFits, ProductPrice, StudyDay } from '../../../engine/studies/day.ts';
import type { StudyDefinition } from '../../../engine/studies/definition.ts';
import { summariseSurface } from '../../../engine/studies/market-history.ts';
import type { PlannedDay } from '../../../engine/studies/plan.ts';
import { dayFitsOf } from '../../../engine/studies/scoring.ts';
import { innerContext, type JobContext } from '../job-context.ts';
import { calibrate } from './calibrate.ts';
import { greeksJob, simulateJob } from './simulation.ts';

export interface StudyDayRequest {
  definition: StudyDefinition;
  day: PlannedDay;
  surface: Surface;
  fits: DayFits;
  previousFits: DayFits | null;
  positions: PositionsRequest | null;
}

/** A day that cannot be calibrated at all is a day on which every cell failed. */
export async function fitStudyDay(request: CalibrationRequest, context: JobContext): Promise<DayFits> {
  try {
    return dayFitsOf(await calibrate(request, innerContext(context)));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    return { sample: null, cells: cellsOf(request.settings).map((cell) => ({ ...cell, failure: error.message })) };
  }
}

export async function completeStudyDay(request: StudyDayRequest, context: JobContext): Promise<StudyDay> {
  const { definition, day, surface, fits, previousFits, positions } = request;
  const [outOfSample, prices, hedge] = await Promise.all([
    previousFits && fits.sample
      ? context.run('scoreOutOfSample', { surface, settings: definition.calibration, earlier: previousFits.cells })
      : null,
    day.prices ? priceProducts(request, context) : null,
    positions ? valuePositions(request, positions, context) : null,
  ]);
  const cells = fits.cells.map((cell, index) => {
    const priced = cell.failure === null ? prices?.[index] : undefined;
    return {
      ...cell,
      outOfSampleErrors: outOfSample?.[index] ?? null,
      prices: priced?.ok ? priced.value : null,
      pricingFailure: priced?.ok === false ? priced.reason : null,
    };
  });
  const { date, previousDate } = day;
  return { date, previousDate, ...summariseSurface(surface), sample: fits.sample, cells, hedge };
}

function priceProducts(
  { definition, surface, fits }: StudyDayRequest,
  context: JobContext,
): Promise<Outcome<ProductPrice[]>[]> {
  const { products, simulation, tradingDaysPerYear } = definition;
  const exotics = products.map((product) => contractOf(product, surface.spot, tradingDaysPerYear));
  const contracts = [...exotics, ...exotics.map((contract) => normalisingVanilla(contract, surface.spot))];
  const days = Math.ceil(Math.max(...products.map(({ years }) => years)) * tradingDaysPerYear);
  const tradingDays = Array.from({ length: days }, (_, index) => (index + 1) / tradingDaysPerYear);
  return inFittedCells(fits, async (cells) => {
    const request = { curves: termStructureOf(surface), tradingDays, cells, contracts, settings: simulation };
    return (await simulateJob(request, innerContext(context))).map((outcome) => {
      if (!outcome.ok) return outcome;
      const { values, standardErrors } = outcome.value;
      const value = products.map(({ id }, index) => ({
        product: id,
        value: values[index],
        standardError: standardErrors[index],
        vanilla: values[products.length + index],
      }));
      return { ok: true, value };
    });
  });
}

async function valuePositions(
  { definition, day, surface, fits }: StudyDayRequest,
  request: PositionsRequest,
  context: JobContext,
): Promise<HedgeDay> {
  const positions = await context.run('positionsOn', request);
  const { contracts } = contractsToValue(positions);
  const market = { curves: termStructureOf(surface), tradingDays: positions.tradingDays };
  const greeks = await inFittedCells(fits, async (cells) =>
    contracts.length === 0
      ? cells.map(() => ({ ok: true, value: [] }))
      : greeksJob(
          { ...market, cells, contracts, settings: definition.simulation, wanted: HEDGE_GREEKS },
          innerContext(context),
        ),
  );
  return hedgeDayOf(positions, greeks, day.rebalances);
}

/** Works on the cells that were fitted, and answers for all of them. */
async function inFittedCells<Value>(
  { cells }: DayFits,
  work: (cells: Dynamics[]) => Promise<Outcome<Value>[]>,
): Promise<Outcome<Value>[]> {
  const fitted = cells.filter((cell) => cell.failure === null);
  const dynamics = fitted.map(({ model, parameters }) => dynamicsOf(model, parameters));
  const outcomes = fitted.length > 0 ? await work(dynamics) : [];
  return cells.map((cell) =>
    cell.failure === null ? outcomes[fitted.indexOf(cell)] : { ok: false, reason: cell.failure },
  );
}
