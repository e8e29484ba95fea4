import type { Point } from '../search-space.ts';
import { byValue, type Minimum, type Optimiser, type Search, type Trial } from './optimiser.ts';

const MEMBERS_PER_PARAMETER = 8;
const LEAST_MEMBERS = 20;
const MAX_GENERATIONS = 400;
const CROSSOVER = 0.9;
/** The share of the population that mutants are drawn toward. */
const ELITE = 0.2;
/** Stop when the better half of the population agrees on the value to this share. */
const TOLERANCE = 1e-4;

/** Storn and Price (1997), with the current-to-elite mutation of Zhang and Sanderson (2009). */
export const differentialEvolution: Optimiser = {
  id: 'differential-evolution',
  label: 'Differential evolution',
  description: 'A population that moves by the differences between its members: global, and needs no gradient',
  minimise(search): Minimum[] {
    const { exact, start, usualStarts, spreadStarts } = search;
    const size = Math.max(MEMBERS_PER_PARAMETER * start.length, LEAST_MEMBERS);
    const memberAt = (point: Point): Trial => ({ point, value: exact.value(point) });
    let population = [start, ...usualStarts, ...spreadStarts(size - 1 - usualStarts.length)]
      .map(memberAt)
      .sort(byValue);
    const agrees = (): boolean => population[size >> 1].value <= population[0].value * (1 + TOLERANCE);
    for (let generation = 0; generation < MAX_GENERATIONS && !agrees(); generation++) {
      const parents = population;
      const survivors = parents.map((parent) => {
        const child = memberAt(breed(parent.point, parents, search));
        return child.value <= parent.value ? child : parent;
      });
      population = survivors.sort(byValue);
    }
    return [{ ...population[0], start, stopReason: agrees() ? 'converged' : 'iteration-limit' }];
  },
};

function breed(parent: Point, ranked: readonly Trial[], { random, space }: Search): Point {
  const pick = (share: number): Point => ranked[Math.floor(random.uniform() * share * ranked.length)].point;
  const [leader, first, second] = [pick(ELITE), pick(1), pick(1)];
  const weight = 0.5 + 0.4 * random.uniform();
  const forced = Math.floor(random.uniform() * parent.length);
  return parent.map((gene, axis) => {
    if (axis !== forced && random.uniform() > CROSSOVER) return gene;
    const mutant = gene + weight * (leader[axis] - gene + first[axis] - second[axis]);
    // Halfway to a wall, not onto it: a population that gathers on a wall cannot leave it.
    if (mutant < 0) return gene / 2;
    return mutant > space.widths[axis] ? (gene + space.widths[axis]) / 2 : mutant;
  });
}
