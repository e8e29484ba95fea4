import { atmVolOf } from '../market/surface-vols.ts';
import type { Random } from '../math/random.ts';
import { type Model, type ModelParameters, valueOfLevel } from '../models/model.ts';
import { USUAL_BASINS } from '../models/parts.ts';
import type { QuoteSample } from './sample.ts';
import { valueAt } from './search-space.ts';

/** A fit of a contained model, and the same as parameters of the larger one. */
export interface NestedFit {
  own: ModelParameters;
  lifted: ModelParameters;
}

/** Levels from the at-the-money vols of the first and the last expiry; the rest in the middle of their typical ranges. */
export function centralStart(model: Model, sample: QuoteSample): ModelParameters {
  return startAt(model, sample, () => 0.5);
}

/**
 * A Latin hypercube over the typical ranges. Every other start keeps the parameters of the best contained model and
 * draws only the extras, which finds the basins that refine that fit; the rest find those that replace it.
 */
export function spreadStarts(
  model: Model,
  sample: QuoteSample,
  nested: NestedFit | undefined,
  count: number,
  random: Random,
): ModelParameters[] {
  const strata = model.parameters.map(() => shuffledStrata(count, random));
  const inherited = nested && Object.keys(nested.own).length < strata.length ? nested.own : {};
  return Array.from({ length: count }, (_, index) => ({
    ...startAt(model, sample, (axis) => strata[axis][index]),
    ...(index % 2 === 0 ? inherited : {}),
  }));
}

/** The usual basins, each from the best contained fit's other parameters and from central ones. */
export function usualStarts(central: ModelParameters, nested: NestedFit | undefined): ModelParameters[] {
  const origins = nested ? [{ ...central, ...nested.own }, central] : [central];
  return USUAL_BASINS.filter((basin) => Object.keys(basin).every((name) => name in central)).flatMap((basin) =>
    origins.map((origin) => ({ ...origin, ...basin })),
  );
}

function startAt(model: Model, { smiles }: QuoteSample, shareOf: (axis: number) => number): ModelParameters {
  const [first, last] = [smiles[0], smiles[smiles.length - 1]].map(([{ slice }]) => atmVolOf(slice));
  const entries = model.parameters.map((parameter, axis) => {
    if (!parameter.level) return [parameter.name, valueAt(parameter, parameter.typical, shareOf(axis))];
    const vol =
      parameter.level.of === 'long-run' ? last * (0.5 + 0.7 * shareOf(axis)) : first * (0.7 + 0.4 * shareOf(axis));
    return [parameter.name, valueOfLevel(parameter, vol * vol)];
  });
  return Object.fromEntries(entries);
}

function shuffledStrata(count: number, random: Random): number[] {
  const strata = Array.from({ length: count }, (_, stratum) => ({
    share: (stratum + random.uniform()) / count,
    order: random.uniform(),
  }));
  return strata.sort((a, b) => a.order - b.order).map(({ share }) => share);
}
