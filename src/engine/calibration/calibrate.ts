import { InputError } from '../errors.ts';
import { smoothSurface } from '../market/arbitrage/smoothing.ts';
import { models } from '../models/index.ts';
import { cellKey } from './cell.ts';
import type { CellFit } from './fit.ts';
import { type CellFamily, Fitter, type Stopwatch } from './fitter.ts';
import { functionals } from './functionals/index.ts';
import { missesWideningRegion } from './functionals/volume.ts';
import { optimisers } from './optimisers/index.ts';
import { checkBounds, constrained } from './procedures/constrained.ts';
import { stepsOf, usesStep } from './procedures/index.ts';
import { regions } from './regions.ts';
import type { CalibrationRequest, CalibrationResult } from './request.ts';
import { selectSample, summariseSample } from './sample.ts';
import { type CalibrationSettings, cellsOf } from './settings.ts';

/** Every cell, on the calling thread. */
export function calibrate(asked: CalibrationRequest, now: Stopwatch): CalibrationResult {
  const request = prepareRequest(asked);
  return collectResult(
    request,
    familiesOf(request.settings).flatMap((family) => fitFamily(request, family, now)),
  );
}

/** Checks the request, and smooths its surface once for all the families if it asks for that. */
export function prepareRequest(request: CalibrationRequest): CalibrationRequest {
  const { surface, settings } = request;
  checkSettings(settings);
  if (!settings.smooth) return request;
  return { ...request, surface: smoothSurface(surface).surface, settings: { ...settings, smooth: false } };
}

/** Throws an InputError for a name that no registry has, and for bounds that are wrong or would be ignored. */
export function checkSettings(settings: CalibrationSettings): void {
  for (const model of settings.models) models.get(model);
  for (const functional of settings.functionals) functionals.get(functional);
  for (const procedure of settings.procedures) stepsOf(procedure);
  regions.get(settings.region);
  optimisers.get(settings.optimiser);
  checkBounds(settings);
  if (Object.keys(settings.bounds).length > 0 && !usesStep(settings.procedures, constrained)) {
    throw new InputError(`Parameters are fixed or bounded, but no procedure has the step "${constrained.id}".`);
  }
}

/** Families share nothing, so they can run on different threads. */
export function familiesOf(settings: CalibrationSettings): CellFamily[] {
  return settings.functionals.flatMap((functional) =>
    settings.procedures.map((procedure) => ({ functional, procedure })),
  );
}

export function fitFamily(request: CalibrationRequest, family: CellFamily, now: Stopwatch): CellFit[] {
  const fitter = new Fitter(request, selectSample(request.surface, request.settings), family, now);
  return request.settings.models.map((model) => ({ model, ...family, outcome: fitter.fit(model) }));
}

export function collectResult({ surface, settings }: CalibrationRequest, fits: CellFit[]): CalibrationResult {
  const order = cellsOf(settings).map(cellKey);
  const sample = selectSample(surface, settings);
  const summary = summariseSample(sample);
  if (settings.functionals.some((id) => id.startsWith('volume')) && missesWideningRegion(sample)) {
    summary.notices.push(
      'No quote lies between four months and four years, so the volume errors cover the chosen region instead.',
    );
  }
  return { cells: fits.toSorted((a, b) => order.indexOf(cellKey(a)) - order.indexOf(cellKey(b))), sample: summary };
}
