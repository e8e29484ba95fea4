import { usesStep } from '../../../engine/calibration/procedures/index.ts';
import { previousDay } from '../../../engine/calibration/procedures/previous-day.ts';
import type { CalibrationRequest } from '../../../engine/calibration/request.ts';
import type { PositionsRequest } from '../../../engine/hedging/positions.ts';
import { addDays, DAYS_PER_YEAR, type IsoDate } from '../../../engine/market/dates.ts';
import type { LevelHistory, Surface } from '../../../engine/market/surface.ts';
import type { StudyDefinition } from '../../../engine/studies/definition.ts';
import { type PlannedDay, planDays } from '../../../engine/studies/plan.ts';
import type { DayHashes } from '../../store/studies.ts';
import { hashOf, sha256 } from '../../support/hash.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { gatherVolatilityIndex, readsVolatilityIndex } from '../calibration/calibrate.ts';
import type { Context } from '../context.ts';
import {
  holidaysOf,
  listMarketDays,
  loadSurfaces,
  spotHistory,
  volatilityIndexHistory,
  volatilityIndexOf,
} from '../market/days.ts';

/** Beyond a product's life, for its dates' rounding to weeks and rolling past holidays. */
const SPARE_DAYS = 21;

/** One day's share of the market. */
export interface DayInputs extends PlannedDay, DayHashes {
  /** Without the previous day's fits, which are not known yet. */
  calibration: CalibrationRequest;
  positions: PositionsRequest | null;
}

/** The spot history, with each surface's own spot in it, so that a barrier and a hedge see the same close. */
export function closesOf(context: Context, underlying: string): LevelHistory {
  const spots = listMarketDays(context, underlying).map(({ date, spot }) => ({ date, level: spot }));
  const byDate = new Map([...spotHistory(context, underlying), ...spots].map((close) => [close.date, close]));
  return [...byDate.values()].sort((a, b) => (a.date < b.date ? -1 : 1));
}

export function followsPreviousDay({ calibration }: StudyDefinition): boolean {
  return usesStep(calibration.procedures, previousDay);
}

/** Changes with any market data that the study reads. Cheap enough to take whenever a study is shown. */
export function marketStampOf(context: Context, definition: StudyDefinition): string {
  const { underlying, from, to, hedging, calibration } = definition;
  const upToEnd = ({ date }: { date: IsoDate }): boolean => date <= (to ?? date);
  const inPeriod = (day: { date: IsoDate }): boolean => upToEnd(day) && day.date >= (from ?? day.date);
  const versionsOf = (name: string): string[] =>
    listMarketDays(context, name)
      .filter(inPeriod)
      .map(({ date, version }) => `${date} ${version}`);
  const index = readsVolatilityIndex(calibration) ? volatilityIndexOf(context, underlying) : undefined;
  return fingerprint([
    versionsOf(underlying),
    index && [versionsOf(index), volatilityIndexHistory(context, underlying).filter(upToEnd)],
    hedging && [spotHistory(context, underlying).filter(inPeriod), [...holidaysOf(context, underlying)]],
  ]);
}

/** Reads the market once, so that an import during the study cannot mix two versions of it. */
export function gatherDays(context: Context, definition: StudyDefinition): DayInputs[] {
  const { underlying, from, to, calibration: settings } = definition;
  const dates = listMarketDays(context, underlying).map(({ date }) => date);
  const plan = planDays(definition, dates);
  const surfaces = loadSurfaces(context, underlying, { from: from ?? undefined, to: to ?? undefined });
  const surfaceByDate = new Map(surfaces.map((surface) => [surface.date, surface]));
  const index = readsVolatilityIndex(settings) ? volatilityIndexHistory(context, underlying) : null;
  const positionsOf = positionsReader(context, definition, plan, surfaces);
  const days = plan.map((day) => {
    const volatilityIndex = index && gatherVolatilityIndex(context, underlying, day.date, index);
    const surface = surfaceByDate.get(day.date) as Surface;
    return {
      ...day,
      calibration: { surface, settings, volatilityIndex, previousFits: [] },
      positions: positionsOf(day),
    };
  });
  return withHashes(definition, days);
}

function positionsReader(
  context: Context,
  { underlying, hedging, products }: StudyDefinition,
  plan: PlannedDay[],
  surfaces: Surface[],
): (day: PlannedDay) => PositionsRequest | null {
  if (!hedging) return () => null;
  const closes = closesOf(context, underlying);
  const holidays = [...holidaysOf(context, underlying)].sort();
  const saleDates = new Set(plan.filter(({ startsTrades }) => startsTrades).map(({ date }) => date));
  const longestLife = Math.ceil(Math.max(...products.map(({ years }) => years)) * DAYS_PER_YEAR) + SPARE_DAYS;
  return ({ date, previousDate }) => {
    const since = previousDate ?? date;
    const earliest = [plan[0].date, addDays(since, -longestLife)].sort()[1];
    const history = closes.filter((close) => close.date >= earliest && close.date <= date);
    return {
      products,
      sales: history.filter((close) => saleDates.has(close.date)),
      surfaces: surfaces.filter((surface) => surface.date >= since && surface.date <= date),
      history,
      holidays: holidays.filter((holiday) => holiday >= earliest && holiday <= addDays(date, longestLife)),
      deltaOnlyMonths: hedging.deltaOnlyMonths,
    };
  };
}

function withHashes(definition: StudyDefinition, days: Omit<DayInputs, 'inputHash' | 'fitHash'>[]): DayInputs[] {
  const { calibration, simulation, products, tradingDaysPerYear } = definition;
  const fitting = hashOf([PRODUCT_VERSION, calibration]);
  const pricing = hashOf([simulation, products, tradingDaysPerYear]);
  const isChained = followsPreviousDay(definition);
  let previousFitHash: string | null = null;
  return days.map((day) => {
    const { surface, volatilityIndex } = day.calibration;
    const fitHash = fingerprint([fitting, surface, volatilityIndex, isChained && previousFitHash]);
    const hedged = day.positions && [pricing, day.rebalances, { ...day.positions, products: null }];
    const inputHash = fingerprint([fitHash, previousFitHash, day.prices && pricing, hedged]);
    previousFitHash = fitHash;
    return { ...day, fitHash, inputHash };
  });
}

/** Market data is read in one fixed order of keys, so it needs none of the sorting that makes `hashOf` slow. */
function fingerprint(parts: unknown[]): string {
  return sha256(JSON.stringify(parts));
}
