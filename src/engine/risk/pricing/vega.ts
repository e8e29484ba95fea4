// A trade's vega to the surface as a whole, from one more cell on the same normals: the best-fitting one, with every
// level of volatility raised. The price's change is divided by what that does to the at-the-money vol of its maturity.
// That also flattens the model's skew, so on the market basis the cell is anchored to the surface one point higher.

import { resultOf } from '../../errors.ts';
import type { LocalVolGrid } from '../../local-vol/grid.ts';
import { shiftImpliedVols } from '../../local-vol/shift.ts';
import { impliedVol } from '../../market/implied-vol.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { dynamicsOfFit, models } from '../../models/index.ts';
import type { ModelParameters } from '../../models/model.ts';
import { priceClaims } from '../../simulation/plan/claims.ts';
import type { RunCalibration } from '../run.ts';

const VOL_POINT = 0.01;
/** In vol points. A smaller rise would only magnify noise. */
const SMALLEST_RISE = 0.05;

export interface VegaBump {
  base: Dynamics;
  bumped: Dynamics;
}

/** The cell to bump. A fitted model is the cheaper to simulate, so a derived one serves only where there is none. */
export function vegaCellOf({ fits }: RunCalibration): number | null {
  const usable = fits.flatMap(({ scenario, outcome }, cell) =>
    outcome.ok && !scenario ? [{ cell, ...outcome.value }] : [],
  );
  const [best] = usable.sort((a, b) => Number(!!a.surface) - Number(!!b.surface) || a.errors.ai - b.errors.ai);
  return best?.cell ?? null;
}

export function vegaBumpOf({ fits }: RunCalibration, cell: number): VegaBump {
  const { model, outcome } = fits[cell];
  const fit = resultOf(outcome);
  const { parameters, surface } = fit;
  const bumped = surface
    ? { parameters, surface: { ...surface, localVol: onePointHigher(surface.localVol) } }
    : { parameters: raised(model, parameters) };
  return { base: dynamicsOfFit(model, fit), bumped: dynamicsOfFit(model, bumped) };
}

export function onePointHigher(localVol: LocalVolGrid): LocalVolGrid {
  return shiftImpliedVols(localVol, VOL_POINT);
}

function raised(model: string, parameters: ModelParameters): ModelParameters {
  const entries = models.get(model).parameters.map(({ name, level }) => {
    const value = parameters[name];
    if (!level) return [name, value];
    return [name, level.as === 'variance' ? (Math.sqrt(value) + VOL_POINT) ** 2 : value + VOL_POINT];
  });
  return Object.fromEntries(entries);
}

/** By maturity: the bump's rise of the at-the-money vol, in points. Null where it hardly moves. */
export function volRises({ base, bumped }: VegaBump): (years: number) => number | null {
  const rises = new Map<number, number>();
  return (years) => {
    const rise = rises.get(years) ?? (atmVol(bumped, years) - atmVol(base, years)) / VOL_POINT;
    rises.set(years, rise);
    return rise >= SMALLEST_RISE ? rise : null;
  };
}

function atmVol(dynamics: Dynamics, years: number): number {
  const market = { forward: 1, years, discount: 1 };
  const option = { optionType: 'call', strike: 1 } as const;
  const [[price]] = priceClaims(dynamics, [{ kind: 'european', years, forward: 1, signedStrikes: [1] }]);
  return impliedVol({ ...market, ...option, price }) ?? Number.NaN;
}
