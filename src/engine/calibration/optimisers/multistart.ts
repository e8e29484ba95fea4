import { distanceBetween, type Point } from '../search-space.ts';
import { descend, FINISH } from './least-squares.ts';
import { byValue, type Minimum, type Optimiser, type Search, type Trial } from './optimiser.ts';

/** By the number of free parameters: jumps bring many basins, a diffusion hardly any. */
const SPREAD_STARTS = [0, 3, 4, 6, 7, 6, 8, 10, 12, 13, 16];
const HOPS = [0, 0, 1, 2, 2, 3, 3, 4, 4, 5, 6];
const SCOUTING = { tolerance: 1e-3, maxIterations: 60 };
/** In typical ranges. */
const SAME_BASIN = 0.12;
const HOP = 0.7;
/** After this many steps, a descent this far above the best is given up. */
const PATIENCE = 12;
const HOPELESS = 2;
/** The rough objective can rank basins this close the wrong way round. */
const CONTENDS_WITHIN = 1.25;
const MAX_FINISHED = 3;

export const multistart: Optimiser = {
  id: 'multistart',
  label: 'Multistart least squares',
  description: 'Levenberg-Marquardt from many seeded starts on a thinned surface, finished on every quote',
  minimise(search): Minimum[] {
    const { space, exact, start } = search;
    if (search.isWarm) return [descend(exact, space, start, FINISH)];
    const finished: Minimum[] = [];
    const abandon = (point: Point, value: number): boolean => liesInKnownBasin(finished, point, value);
    const finish = (from: Point, origin: Point): void => {
      const minimum = descend(exact, space, from, { ...FINISH, abandon });
      if (!abandon(minimum.point, minimum.value)) finished.push({ ...minimum, start: origin });
    };
    for (const basin of scout(search)) finish(basin.point, basin.start);
    const [best] = finished.toSorted(byValue);
    const freed = freedFromBounds(best.point, search);
    if (distanceBetween(freed, best.point) > SAME_BASIN) finish(freed, freed);
    return finished.sort(byValue);
  },
};

/** A bound can hold a descent that would have gone further inside, in a basin that the thinned surface lacks. */
function freedFromBounds(point: Point, { space, start }: Search): Point {
  return point.map((at, axis) => (at > 0 && at < space.widths[axis] ? at : start[axis]));
}

/** The basins worth finishing, best first. */
function scout(search: Search): Minimum[] {
  const { space, rough, start, usualStarts, spreadStarts } = search;
  let basins: Minimum[] = [];
  const trodden: Trial[] = [];
  const explore = (from: Point): void => {
    const trail: Trial[] = [];
    const abandon = (point: Point, value: number, iteration: number): boolean => {
      trail.push({ point, value });
      return liesInKnownBasin(trodden, point, value) || (iteration >= PATIENCE && value > HOPELESS * basins[0]?.value);
    };
    const found = descend(rough, space, from, { ...SCOUTING, abandon });
    const isKnown = liesInKnownBasin(trodden, found.point, found.value);
    trodden.push(...trail, found);
    if (isKnown) return;
    basins = [...basins.filter(({ point }) => distanceBetween(point, found.point) > SAME_BASIN), found].sort(byValue);
  };
  const size = Math.min(space.free.length, SPREAD_STARTS.length - 1);
  for (const from of [start, ...usualStarts, ...spreadStarts(SPREAD_STARTS[size])]) explore(from);
  for (const from of hopsFrom(basins[0].point, search).slice(0, HOPS[size])) explore(from);
  return basins.filter(({ value }) => value <= CONTENDS_WITHIN * basins[0].value).slice(0, MAX_FINISHED);
}

/**
 * The point with one coordinate thrown far, the least harmful throws first. Weakly determined parameters often have a
 * second minimum out near a bound, where no typical start leads.
 */
function hopsFrom(origin: Point, { space, rough }: Search): Point[] {
  return [...origin.keys()]
    .flatMap((axis) => [-HOP, HOP].map((move) => space.confine(origin.with(axis, origin[axis] + move))))
    .filter((point) => distanceBetween(point, origin) > 2 * SAME_BASIN)
    .map((point) => ({ point, value: rough.value(point) }))
    .sort(byValue)
    .map(({ point }) => point);
}

function liesInKnownBasin(known: readonly Trial[], point: Point, value: number): boolean {
  return known.some((minimum) => minimum.value <= value && distanceBetween(minimum.point, point) <= SAME_BASIN);
}
