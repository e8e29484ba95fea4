import { InputError, NumericalError } from '../errors.ts';
import { createRandom } from '../math/random.ts';
import type { Model } from '../models/model.ts';
import { createObjective, type Objective, type Target } from './objective.ts';
import { optimisers } from './optimisers/index.ts';
import { byValue, type Minimum, type Search } from './optimisers/optimiser.ts';
import type { SearchPlan } from './procedures/step.ts';
import type { QuoteSample } from './sample.ts';
import { SearchSpace } from './search-space.ts';
import { centralStart, type NestedFit, spreadStarts, usualStarts } from './starts.ts';

export interface Targets {
  rough: Target;
  exact: Target;
}

export interface SearchResult {
  space: SearchSpace;
  exact: Objective;
  /** Best first. */
  minima: Minimum[];
  evaluations: number;
}

/** Runs the plan's optimiser. The result is never worse than a nested fit that the plan's bounds allow. */
export function searchModel(
  model: Model,
  plan: SearchPlan,
  sample: QuoteSample,
  targets: Targets,
  nested: NestedFit[],
): SearchResult {
  const { feller, seed, cooling } = sample.settings;
  const space = new SearchSpace(model, plan.bounds, feller);
  const quoteCount = targets.exact.weights.length;
  if (quoteCount < space.free.length) {
    throw new InputError(
      `${model.label} has ${space.free.length} parameters to fit, but the region holds ${quoteCount} of the quotes.`,
    );
  }
  const problem = { model, space, penalties: plan.penalties, quoteCount };
  const [rough, exact] = [targets.rough, targets.exact].map((target) => createObjective(target, problem));
  const central = centralStart(model, sample);
  const [bestNested] = nested
    .map((fit) => {
      const point = space.pointOf({ ...central, ...fit.lifted });
      return { fit, point, value: exact.value(point) };
    })
    .sort(byValue);
  const random = createRandom(seed);
  const search: Search = {
    space,
    rough,
    exact,
    random,
    cooling,
    start: space.pointOf({ ...central, ...plan.start }),
    isWarm: plan.start !== null,
    spreadStarts: (count) =>
      spreadStarts(model, sample, bestNested?.fit, count, random).map((start) => space.pointOf(start)),
    usualStarts: usualStarts(central, bestNested?.fit).map((start) => space.pointOf(start)),
  };

  const minima = minimise(plan.optimiser, search);
  if (bestNested && bestNested.value < minima[0].value) {
    const [refined] = minimise(plan.optimiser, { ...search, start: bestNested.point, isWarm: true });
    minima.unshift(
      refined.value <= bestNested.value ? refined : { ...refined, point: bestNested.point, value: bestNested.value },
    );
  }
  if (!Number.isFinite(minima[0].value)) throw new NumericalError('The model could not be priced at any start.');
  return { space, exact, minima, evaluations: rough.evaluations() + exact.evaluations() };
}

function minimise(optimiser: string, search: Search): Minimum[] {
  const { start, exact } = search;
  if (start.length > 0) return optimisers.get(optimiser).minimise(search);
  return [{ point: start, value: exact.value(start), start, stopReason: 'nothing-to-search' }];
}
