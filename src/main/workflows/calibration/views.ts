import type { Cell } from '../../../engine/calibration/cell.ts';
import type { Functional } from '../../../engine/calibration/functionals/functional.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import { optimisers } from '../../../engine/calibration/optimisers/index.ts';
import { procedureSteps } from '../../../engine/calibration/procedures/index.ts';
import { type Region, regions } from '../../../engine/calibration/regions.ts';
import type { CalibrationRequest, CalibrationResult } from '../../../engine/calibration/request.ts';
import { type CalibrationSettings, calibrationSettingsSchema, cellsOf } from '../../../engine/calibration/settings.ts';
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type DerivedModel, derivedModels } from '../../../engine/models/derived.ts';
import { models } from '../../../engine/models/index.ts';
import type { Parameter } from '../../../engine/models/model.ts';
import type { ShiftedFit } from '../../compute/jobs/calibrate.ts';
import type { MarketDaySummary } from '../../store/market/days.ts';
import {
  type CalibrationHeader,
  type StoredCalibration,
  selectCalibration,
  selectCalibrationHeaders,
} from '../../store/runs/calibrations.ts';
import type { Context } from '../context.ts';
import { findMarketDay, listMarketDays, loadDroppedQuotes, loadMarketDay } from '../market/days.ts';
import { currentPolicy } from '../runs/policy.ts';
import { gatherCalibrationRequest, isOutdated, storeCalibration } from './calibrate.ts';

export interface Choice {
  id: string;
  label: string;
  description: string;
}

/** The registries as plain data, for forms and tables. */
export interface CalibrationCatalogue {
  /** Those that are fitted by a search. */
  models: (Choice & { parameters: Pick<Parameter, 'name' | 'description' | 'bounds'>[] })[];
  /** Each has `cells` cells, whatever the functionals and procedures. */
  derivedModels: (Choice & Pick<DerivedModel, 'borrows'> & { cells: number })[];
  functionals: (Choice & Pick<Functional, 'unit'>)[];
  procedureSteps: Choice[];
  optimisers: Choice[];
  regions: readonly Region[];
}

export interface CalibrationReceipt extends CalibrationResult, Pick<CalibrationRequest, 'cashDividends'> {
  id: number;
  underlying: string;
  date: IsoDate;
  synthetic: boolean;
  settings: CalibrationSettings;
}

export interface CalibrationView extends StoredCalibration {
  synthetic: boolean;
  /** The data that it was fitted to has been corrected since. */
  isOutdated: boolean;
  /** Quotes of the files that never reached the surface, counted by kind, with one reason as an example. */
  droppedAtImport: { kind: string; count: number; example: string }[];
}

export function describeCalibrationChoices(): CalibrationCatalogue {
  const choiceOf = ({ id, label, description }: Choice): Choice => ({ id, label, description });
  return {
    models: models.all.map((model) => ({
      ...choiceOf(model),
      parameters: model.parameters.map(({ name, description, bounds }) => ({ name, description, bounds })),
    })),
    derivedModels: derivedModels.all.map((model) => ({
      ...choiceOf(model),
      borrows: model.borrows,
      cells: cellsOf(calibrationSettingsSchema.parse({ models: [model.id] })).length,
    })),
    functionals: functionals.all.map((functional) => ({ ...choiceOf(functional), unit: functional.unit })),
    procedureSteps: procedureSteps.all.map(choiceOf),
    optimisers: optimisers.all.map(choiceOf),
    regions: regions.all,
  };
}

export function defaultCalibrationSettings(context: Context): CalibrationSettings {
  return currentPolicy(context).policy.calibration;
}

/** `overrides` are laid over the policy's settings. */
export async function calibrateDay(
  context: Context,
  input: { underlying: string; date?: IsoDate; overrides: Record<string, unknown> },
): Promise<CalibrationReceipt> {
  const settings = calibrationSettingsSchema.parse({ ...defaultCalibrationSettings(context), ...input.overrides });
  const { underlying, date, synthetic, surface } = loadMarketDay(context, input.underlying, input.date);
  const request = gatherCalibrationRequest(context, { underlying, surface, settings });
  const onProgress = (fraction: number): void => context.progress(fraction, `Fitting ${underlying} on ${date}`);
  onProgress(0);
  const result = await context.compute('calibrate', request, { onProgress });
  const reasons = result.cells.flatMap(({ outcome }) => (outcome.ok ? [] : [outcome.reason]));
  if (reasons.length === result.cells.length) throw new InputError(`No cell could be fitted. ${reasons[0]}`);
  const id = storeCalibration(context, underlying, request, result);
  return { id, underlying, date, synthetic, settings, cashDividends: request.cashDividends, ...result };
}

export function showCalibration(context: Context, id: number): CalibrationView {
  const calibration = loadCalibration(context, id);
  const day = findMarketDay(context, calibration.underlying, calibration.date);
  const outdated = isOutdated(context, calibration);
  const dropped = day && !outdated ? loadDroppedQuotes(context, day.id) : [];
  const droppedAtImport = [...Map.groupBy(dropped, ({ kind }) => kind)].map(([kind, quotes]) => ({
    kind,
    count: quotes.length,
    example: quotes[0].reason,
  }));
  return { ...calibration, synthetic: day?.synthetic ?? false, isOutdated: outdated, droppedAtImport };
}

export function testStability(context: Context, { id, cell }: { id: number; cell: Cell }): Promise<ShiftedFit[]> {
  const { request } = loadCalibration(context, id);
  const onProgress = (fraction: number): void => context.progress(fraction, 'Refitting shifted surfaces');
  return context.compute('testStability', { request, cell }, { onProgress });
}

export function loadCalibration(context: Context, id: number): StoredCalibration {
  const calibration = selectCalibration(context.db, id);
  if (!calibration) throw new InputError(`The workspace has no calibration ${id}; a later one may have replaced it.`);
  return calibration;
}

export function listCalibrations(context: Context): { days: MarketDaySummary[]; calibrations: CalibrationHeader[] } {
  return { days: listMarketDays(context), calibrations: selectCalibrationHeaders(context.db) };
}
