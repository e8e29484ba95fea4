import { distanceBetween, type Point } from '../search-space.ts';
import { descend, FINISH } from './least-squares.ts';
import { byValue, type Minimum, type Optimiser, type Search } from './optimiser.ts';

/** By the number of free parameters: jumps bring many basins, a diffusion hardly any. */
const SPREAD_STARTS = [0, 2, 2, 3, 6, 4, 8, 12, 14, 18, 24];
const SCOUTING = { tolerance: 1e-3, maxIterations: 60 };
/** In typical ranges. */
const SAME_BASIN = 0.12;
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
    for (const basin of scout(search)) {
      const abandon = (point: Point, value: number): boolean => liesInKnownBasin(finished, point, value);
      const minimum = descend(exact, space, basin.point, { ...FINISH, abandon });
      if (!abandon(minimum.point, minimum.value)) finished.push({ ...minimum, start: basin.start });
    }
    return finished.sort(byValue);
  },
};

/** The basins worth finishing, best first. */
function scout({ space, rough, start, spreadStarts }: Search): Minimum[] {
  let basins: Minimum[] = [];
  const abandon = (point: Point, value: number, iteration: number): boolean =>
    liesInKnownBasin(basins, point, value) || (iteration >= PATIENCE && value > HOPELESS * basins[0]?.value);
  const count = SPREAD_STARTS[Math.min(space.free.length, SPREAD_STARTS.length - 1)];
  for (const from of [start, ...spreadStarts(count)]) {
    const found = descend(rough, space, from, { ...SCOUTING, abandon });
    if (liesInKnownBasin(basins, found.point, found.value)) continue;
    basins = [...basins.filter(({ point }) => distanceBetween(point, found.point) > SAME_BASIN), found].sort(byValue);
  }
  return basins.filter(({ value }) => value <= CONTENDS_WITHIN * basins[0].value).slice(0, MAX_FINISHED);
}

function liesInKnownBasin(known: readonly Minimum[], point: Point, value: number): boolean {
  return known.some((minimum) => minimum.value <= value && distanceBetween(minimum.point, point) <= SAME_BASIN);
}
