// The market surface of a stored calibration's day, and the leverage of its local-stochastic cells.
import { type MapAxes, mapAxesOf, mapLocalVol, type VolMap } from '../../../engine/calibration/maps/vol-map.ts';
import { attempt, InputError, type Outcome, resultOf } from '../../../engine/errors.ts';
import type { SurfaceFit } from '../../../engine/local-vol/fit-report.ts';
import type { MarketSurface } from '../../../engine/local-vol/market-surface.ts';
import { WINGS, type Wings } from '../../../engine/local-vol/wings.ts';
import { hasLeverage } from '../../../engine/models/derived.ts';
import { dynamicsOfFit } from '../../../engine/models/index.ts';
import type { StoredCalibration } from '../../store/runs/calibrations.ts';
import type { Context } from '../context.ts';
import { loadCalibration } from './views.ts';

export interface SurfaceView extends MapAxes {
  /** Of the central surface. */
  fit: SurfaceFit;
  localVol: { wings: Wings; outcome: Outcome<VolMap> }[];
}

/** On the axes of the calibration's `SurfaceView`. */
export interface LeverageView {
  model: string;
  outcome: Outcome<VolMap>;
}

export async function showSurface(context: Context, id: number): Promise<SurfaceView> {
  const calibration = loadCalibration(context, id);
  const surfaces = await Promise.all(WINGS.map((wings) => surfaceOf(context, calibration, wings)));
  const central = surfaces[WINGS.indexOf('central')];
  if (!central.ok) throw new InputError(`The quotes give no market surface. ${central.reason}`);
  const axes = mapAxesOf(central.value);
  const localVol = WINGS.map((wings, at) => ({
    wings,
    outcome: attempt(() => mapLocalVol(resultOf(surfaces[at]).localVol, axes)),
  }));
  return { fit: central.value.fit, ...axes, localVol };
}

/** The one that a cell has, or else a new fit: a grid of fitted models stores none. */
async function surfaceOf(
  context: Context,
  { request, result }: StoredCalibration,
  wings: Wings,
): Promise<Outcome<MarketSurface>> {
  const stored = result.cells
    .map(({ outcome }) => (outcome.ok ? outcome.value.surface : undefined))
    .find((surface) => surface?.wings === wings);
  return stored ? { ok: true, value: stored } : context.compute('fitSurface', { quotes: request.surface, wings });
}

/** One for each of the calibration's cells that has a leverage. */
export function showLeverage(context: Context, id: number): Promise<LeverageView[]> {
  const { cells } = loadCalibration(context, id).result;
  const leveraged = cells.filter(({ model }) => hasLeverage(model));
  return Promise.all(
    leveraged.map(async ({ model, outcome }) => {
      if (!outcome.ok) return { model, outcome };
      const { surface } = outcome.value;
      if (!surface) throw new RangeError(`The cell of ${model} has no surface.`);
      const request = { dynamics: dynamicsOfFit(model, outcome.value), axes: mapAxesOf(surface) };
      return { model, outcome: await context.compute('mapLeverage', request) };
    }),
  );
}
