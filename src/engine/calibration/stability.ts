// Detlefsen, section 4.2: raise the whole surface a little, fit again, and see which parameters move.
import { InputError } from '../errors.ts';
import { derivedModels } from '../models/derived.ts';
import type { Cell } from './cell.ts';
import type { CalibrationRequest } from './request.ts';
import { selectSample } from './sample.ts';

/** Added to every implied vol. The first is the fit itself. */
export const STABILITY_SHIFTS = [0, 0.01, 0.02, 0.03, 0.04, 0.05];

/** One cell's request for each shift. Quotes that only a higher vol would bring into the region stay out. */
export function shiftedRequests(request: CalibrationRequest, cell: Cell): CalibrationRequest[] {
  if (derivedModels.has(cell.model)) {
    const { label, borrows } = derivedModels.get(cell.model);
    const advice = borrows ? ` Test ${borrows.model} under ${borrows.functional}, whose parameters it takes.` : '';
    throw new InputError(`${label} is derived from the market surface, so it has no search to test.${advice}`);
  }
  const smiles = selectSample(request.surface, request.settings)
    .surface.map((smile) => smile.filter(({ exclusion }) => [null, 'too-short', 'too-long'].includes(exclusion)))
    .filter((smile) => smile.length > 0);
  const grid = { models: [cell.model], functionals: [cell.functional], procedures: [cell.procedure] };
  const settings = { ...request.settings, ...grid, smooth: false };
  return STABILITY_SHIFTS.map((shift) => {
    const slices = smiles.map((smile) => ({
      ...smile[0].slice,
      quotes: smile.map(({ strike, impliedVol }) => ({ strike, impliedVol: impliedVol + shift })),
    }));
    return { ...request, settings, surface: { ...request.surface, slices } };
  });
}
