import { clamp } from '../../math/interpolation.ts';
import { descendByBfgs } from './bfgs.ts';
import type { Minimum, Optimiser, Search } from './optimiser.ts';

/** Temperatures apply to the logarithm of the objective, so one schedule suits every functional. */
const FIRST_TEMPERATURE = 0.5;
const LAST_TEMPERATURE = 1e-4;
const ROUNDS_PER_TEMPERATURE = 8;
const SWEEPS_PER_ROUND = 10;
const FIRST_STEP = 0.3;

export const annealing: Optimiser = {
  id: 'annealing',
  label: 'Simulated annealing',
  description: 'A random walk that climbs less and less as it cools: global, but stops near a minimum, not at it',
  minimise: (search) => [anneal(search)],
};

export const annealingThenBfgs: Optimiser = {
  id: 'annealing-bfgs',
  label: 'Annealing, then BFGS',
  description: 'Simulated annealing to choose the basin, BFGS to reach its floor',
  minimise: (search) => [{ ...descendByBfgs(search.exact, search.space, anneal(search).point), start: search.start }],
};

/** Corana and others (1987): one coordinate moves at a time, by a step tuned so that about half the moves are taken. */
function anneal({ space, exact, start, random, cooling }: Search): Minimum {
  const steps = start.map(() => FIRST_STEP);
  let best = { point: start, value: exact.value(start) };
  let current = best;

  const tryMove = (axis: number, temperature: number): boolean => {
    const moved = current.point[axis] + steps[axis] * (2 * random.uniform() - 1);
    const point = current.point.with(axis, clamp(moved, 0, space.widths[axis]));
    const value = exact.value(point);
    if (!(value < current.value * random.uniform() ** -temperature)) return false;
    current = { point, value };
    if (value < best.value) best = current;
    return true;
  };

  for (let temperature = FIRST_TEMPERATURE; temperature > LAST_TEMPERATURE; temperature *= 1 - cooling) {
    current = best;
    for (let round = 0; round < ROUNDS_PER_TEMPERATURE; round++) {
      const taken = start.map(() => 0);
      for (let sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) {
        for (const axis of start.keys()) taken[axis] += Number(tryMove(axis, temperature));
      }
      for (const axis of start.keys()) {
        steps[axis] = Math.min(steps[axis] * 4 ** (taken[axis] / SWEEPS_PER_ROUND - 0.5), space.widths[axis]);
      }
    }
  }
  return { ...best, start, stopReason: 'schedule-finished' };
}
