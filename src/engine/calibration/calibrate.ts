import { attempt, InputError, type Outcome } from '../errors.ts';
import { fitMarketSurface, type MarketSurface } from '../local-vol/market-surface.ts';
import type { Wings } from '../local-vol/wings.ts';
import { smoothSurface } from '../market/arbitrage/smoothing.ts';
import type { Surface } from '../market/surface.ts';
import { derivedModels } from '../models/derived.ts';
import { gridModels } from '../models/index.ts';
import { type Cell, cellKey } from './cell.ts';
import { deriveCells, lenderOf, wingsNeededBy } from './derive.ts';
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
  const fits = familiesOf(request.settings).flatMap((family) => fitFamily(request, family, now));
  const surfaces = wingsNeededBy(request.settings).map(
    (wings) => [wings, fitSurface({ quotes: asked.surface, wings })] as const,
  );
  return collectResult(request, fits, new Map(surfaces));
}

/** It takes the quotes as they are, never smoothed: it needs their bids and asks, and is a smoothing itself. */
export function fitSurface({ quotes, wings }: { quotes: Surface; wings: Wings }): Outcome<MarketSurface> {
  return attempt(() => fitMarketSurface(quotes, wings));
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
  for (const model of settings.models) gridModels.get(model);
  for (const functional of settings.functionals) functionals.get(functional);
  for (const procedure of settings.procedures) stepsOf(procedure);
  regions.get(settings.region);
  optimisers.get(settings.optimiser);
  checkBounds(settings);
  if (Object.keys(settings.bounds).length > 0 && !usesStep(settings.procedures, constrained)) {
    throw new InputError(`Parameters are fixed or bounded, but no procedure has the step "${constrained.id}".`);
  }
}

/** The cells that are searched for: the grid's own, and those that lend their parameters to a derived model. */
function searchedCellsOf(settings: CalibrationSettings): Cell[] {
  const cells = cellsOf(settings).flatMap((cell) =>
    derivedModels.has(cell.model) ? (lenderOf(cell.model, settings) ?? []) : cell,
  );
  return [...Map.groupBy(cells, cellKey).values()].map(([first]) => first);
}

/** Families share nothing, so they can run on different threads. */
export function familiesOf(settings: CalibrationSettings): CellFamily[] {
  const families = Map.groupBy(searchedCellsOf(settings), ({ functional, procedure }) => `${functional} ${procedure}`);
  return [...families.values()].map(([{ functional, procedure }]) => ({ functional, procedure }));
}

export function fitFamily(request: CalibrationRequest, family: CellFamily, now: Stopwatch): CellFit[] {
  const fitter = new Fitter(request, selectSample(request.surface, request.settings), family, now);
  return searchedCellsOf(request.settings)
    .filter(({ functional, procedure }) => functional === family.functional && procedure === family.procedure)
    .map((cell) => ({ ...cell, outcome: fitter.fit(cell.model) }));
}

export function collectResult(
  request: CalibrationRequest,
  fits: readonly CellFit[],
  surfaces: ReadonlyMap<Wings, Outcome<MarketSurface>>,
): CalibrationResult {
  const { surface, settings } = request;
  const among = (all: readonly CellFit[], cell: Cell): CellFit =>
    all.filter((fit) => cellKey(fit) === cellKey(cell))[0];
  const all = [...fits, ...deriveCells(request, surfaces, (lender) => among(fits, lender).outcome)];
  const sample = selectSample(surface, settings);
  const summary = summariseSample(sample);
  if (settings.functionals.some((id) => id.startsWith('volume')) && missesWideningRegion(sample)) {
    summary.notices.push(
      'No quote lies between four months and four years, so the volume errors cover the chosen region instead.',
    );
  }
  return { cells: cellsOf(settings).map((cell) => among(all, cell)), sample: summary };
}
