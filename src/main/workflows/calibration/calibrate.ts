import { formatCount } from '../../../common/format.ts';
import { checkSettings } from '../../../engine/calibration/calibrate.ts';
import { cellKey } from '../../../engine/calibration/cell.ts';
import { reducedSteps, usesStep } from '../../../engine/calibration/procedures/index.ts';
import { previousDay } from '../../../engine/calibration/procedures/previous-day.ts';
import { LONGEST_WINDOW_YEARS } from '../../../engine/calibration/procedures/reduced.ts';
import {
  type CalibrationRequest,
  type CalibrationResult,
  type PreviousFit,
  previousFitsOf,
  type VolatilityIndexInputs,
} from '../../../engine/calibration/request.ts';
import type { CalibrationSettings } from '../../../engine/calibration/settings.ts';
import { addMonths, type IsoDate } from '../../../engine/market/dates.ts';
import { problemWithDividends, pureSurfaceOf } from '../../../engine/market/pure-market.ts';
import type { LevelHistory, Surface } from '../../../engine/market/surface.ts';
import { transact } from '../../store/file/database.ts';
import {
  type CalibrationKey,
  insertCalibration,
  type StoredCalibration,
  selectCalibrationResult,
  selectPreviousCalibrations,
} from '../../store/runs/calibrations.ts';
import { hashOf } from '../../support/hash.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import type { Context } from '../context.ts';
import { findMarketDay, loadMarketDay, volatilityIndexForwards, volatilityIndexHistory } from '../market/days.ts';
import { dividendsAfter } from '../market/records.ts';

export interface DayToCalibrate {
  underlying: string;
  /** The latest day, if left out. */
  date?: IsoDate;
  /** In place of the stored day's. */
  surface?: Surface;
  settings: CalibrationSettings;
}

/** Takes from the workspace only what the chosen procedures read. */
export function gatherCalibrationRequest(context: Context, day: DayToCalibrate): CalibrationRequest {
  const { underlying, settings } = day;
  checkSettings(settings);
  const surface = day.surface ?? loadMarketDay(context, underlying, day.date).surface;
  return {
    ...quotesToFit(context, underlying, surface),
    settings,
    volatilityIndex: readsVolatilityIndex(settings) ? gatherVolatilityIndex(context, underlying, surface.date) : null,
    previousFits: usesStep(settings.procedures, previousDay)
      ? gatherPreviousFits(context, underlying, surface.date)
      : [],
  };
}

/** Where there are cash dividends, models drive the rest of the spot, and so are fitted to the same quotes put in its terms. */
function quotesToFit(
  context: Context,
  underlying: string,
  quoted: Surface,
): Pick<CalibrationRequest, 'surface' | 'cashDividends'> {
  const surface = pureSurfaceOf(quoted, dividendsAfter(context, underlying, quoted.date));
  return surface === quoted ? { surface } : { surface, cashDividends: quoted.spot - surface.spot };
}

export function readsVolatilityIndex({ procedures }: CalibrationSettings): boolean {
  return reducedSteps.some((step) => usesStep(procedures, step));
}

/** For many days, load the whole `history` once and pass it in. */
export function gatherVolatilityIndex(
  context: Context,
  underlying: string,
  date: IsoDate,
  history: LevelHistory = volatilityIndexHistory(context, underlying),
): VolatilityIndexInputs {
  const from = addMonths(date, -12 * LONGEST_WINDOW_YEARS - 1);
  return {
    history: history.filter((close) => close.date >= from && close.date <= date),
    forwards: volatilityIndexForwards(context, underlying, date).map(({ years, forward }) => ({ years, forward })),
  };
}

/** Calibrates, unless this version of the product has stored the answer to the same request. */
export async function calibrateOrReuse(
  context: Context,
  underlying: string,
  request: CalibrationRequest,
  onProgress?: (fraction: number) => void,
): Promise<CalibrationResult> {
  const stored = selectCalibrationResult(context.db, keyOf(underlying, request));
  if (stored) return stored;
  const result = await context.compute('calibrate', request, { onProgress });
  storeCalibration(context, underlying, request, result);
  return result;
}

/** Returns its id. */
export function storeCalibration(
  context: Context,
  underlying: string,
  request: CalibrationRequest,
  result: CalibrationResult,
): number {
  const key = keyOf(underlying, request);
  return transact(context.db, () => {
    const id = insertCalibration(context.db, key, { createdAt: context.now(), request, result });
    const summary = `Calibrated ${formatCount(result.cells.length, 'cell')} to ${underlying} on ${key.date}`;
    context.log('market.calibrate', { summary, requestHash: key.requestHash });
    return id;
  });
}

/** Whether the day's surface or dividends, or the volatility index's data that it read, has been corrected since. */
export function isOutdated(context: Context, { underlying, date, request }: StoredCalibration): boolean {
  const day = findMarketDay(context, underlying, date);
  if (!day) return false;
  const volatilityIndex = request.volatilityIndex && gatherVolatilityIndex(context, underlying, date);
  if (problemWithDividends(day.surface, dividendsAfter(context, underlying, date))) return true;
  const { surface } = quotesToFit(context, underlying, day.surface);
  return hashOf([surface, volatilityIndex]) !== hashOf([request.surface, request.volatilityIndex]);
}

function keyOf(underlying: string, request: CalibrationRequest): CalibrationKey {
  return { underlying, date: request.surface.date, requestHash: hashOf([PRODUCT_VERSION, request]) };
}

function gatherPreviousFits(context: Context, underlying: string, date: IsoDate): PreviousFit[] {
  const fits = selectPreviousCalibrations(context.db, underlying, date)
    .filter((calibration) => !isOutdated(context, calibration))
    .flatMap(({ result }) => previousFitsOf(result.cells));
  return [...Map.groupBy(fits, cellKey).values()].map(([newest]) => newest);
}
