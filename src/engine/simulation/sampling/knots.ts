// The times at which Sobol points place the Brownian motions, and which coordinate does what. They are the same for every
// book and calendar, so a price depends on no other trade.

/** Each of these extends the path from the one before. The knots between them are bridged, by halving. */
const REACHES = [1, 2, 3, 5, 10, 30];
/** In years. A stretch is halved while it is longer than this, and longer still the later it begins. */
const LEAST_SPACING = 1 / 24;
/** The first coordinates are the most even, so they go to what matters most. Beside the spot's, this is the other motion. */
const ACROSS_WEIGHT = 0.3;
/** Those of a path's first jumps (assembly/jumps.ts has their number): of its wait, its size and its size in variance. */
const JUMP_WEIGHTS = [0.5, 0.1, 0.02].map((wait) => [wait, 0.3 * wait, 0.1 * wait]);

interface Knot {
  years: number;
  /** The earlier knots on either side. `to` is infinite where it extends the path. */
  from: number;
  to: number;
  /** Among the coordinates of one underlying: that of the spot's motion, and of the one across it. */
  ranks: number[];
}

/** Most trades are short, and a late move is a small part of a long one. */
function weightOf(years: number): number {
  return (1 + years) ** -3;
}

function rankedVariates(): { knots: Knot[]; jumps: number[][] } {
  const variates: { ranks: number[]; at: number; weight: number }[] = [];
  const ranksFor = (weights: number[]): number[] => {
    const ranks = weights.map(() => 0);
    variates.push(...weights.map((weight, at) => ({ ranks, at, weight })));
    return ranks;
  };
  const knots: Knot[] = [];
  const addKnot = (years: number, from: number, to: number, weight: number): void => {
    knots.push({ years, from, to, ranks: ranksFor([weight, ACROSS_WEIGHT * weight]) });
  };
  const halve = (from: number, to: number): void => {
    if (to - from <= LEAST_SPACING * (1 + from * Math.max(1, from / 3))) return;
    const middle = (from + to) / 2;
    addKnot(middle, from, to, ((to - from) / 4) * weightOf(middle));
    halve(from, middle);
    halve(middle, to);
  };
  for (const [at, reach] of REACHES.entries()) {
    const from = REACHES[at - 1] ?? 0;
    addKnot(reach, from, Infinity, (reach - from) * weightOf((from + reach) / 2));
    halve(from, reach);
  }
  const jumps = JUMP_WEIGHTS.map(ranksFor);
  for (const [rank, { ranks, at }] of variates.toSorted((a, b) => b.weight - a.weight).entries()) ranks[at] = rank;
  return { knots, jumps };
}

/** A knot comes after those that it is built from. */
export const { knots: KNOTS, jumps: JUMP_RANKS } = rankedVariates();
