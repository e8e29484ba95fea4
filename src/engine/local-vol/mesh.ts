// The strikes and times on which the forward equation is solved. They depend neither on what is priced nor on the
// level of the vols, so a price never depends on its company and moves smoothly under a bump.

/** Cells are evenly spaced in asinh(log strike / CORE): fine enough at the money for a day, and wide enough for decades. */
const CORE = 0.015;
const SPACING = 0.025;
const CELLS_BELOW = 296;
const CELLS_ABOVE = 284;

/** From `SHORT_END` on, a step is this share of the time gone. Before it, steps are even in the root of time. */
const STEP_SHARE = 0.04;
const SHORT_END = 7 / 365;
const FIRST_STEP = (STEP_SHARE * STEP_SHARE * SHORT_END) / 4;
/** The density adjusts quickly after a jump in the local vol, which one step would not follow. */
const FEWEST_STEPS = 2;

export const NODE_COUNT = CELLS_BELOW + 1 + CELLS_ABOVE;
/** The node whose strike is the forward. */
export const CENTRE = CELLS_BELOW;

const edgeAt = (cell: number): number => Math.exp(CORE * Math.sinh(SPACING * (cell - CENTRE - 0.5)));
const CENTRE_STRIKE = (edgeAt(CENTRE) + edgeAt(CENTRE + 1)) / 2;
const EDGES = Float64Array.from({ length: NODE_COUNT + 1 }, (_, cell) => edgeAt(cell) / CENTRE_STRIKE);

/** Over the forward. Each is the middle of its cell. */
export const NODE_STRIKES = Float64Array.from({ length: NODE_COUNT }, (_, node) =>
  node === CENTRE ? 1 : (EDGES[node] + EDGES[node + 1]) / 2,
);
export const NODE_LOG_STRIKES = NODE_STRIKES.map(Math.log);

/** Where a strike lies: a price there is a weighted sum of the prices at `node` and its two neighbours. */
export interface StrikeStencil {
  node: number;
  below: number;
  at: number;
  above: number;
}

/**
 * Spreads each node's probability evenly over its cell. That is a quadratic B-spline, whose weights are never negative
 * and which keeps convexity, so prices between the nodes are as free of arbitrage as those at them.
 */
export function priceStencil(strike: number): StrikeStencil {
  const inside = Math.min(Math.max(strike, NODE_STRIKES[0]), NODE_STRIKES[NODE_COUNT - 1]);
  const node = nodeOf(inside);
  const [offset, width] = [inside - NODE_STRIKES[node], EDGES[node + 1] - EDGES[node]];
  const share = shareOfCell(node, inside);
  const bend = share < 1 ? (share * share * width) / 2 : offset;
  return stencilOf(node, 1, offset - bend, bend);
}

/** The derivative of `priceStencil` in the strike. */
export function slopeStencil(strike: number): StrikeStencil {
  const node = nodeOf(strike);
  if (strike < NODE_STRIKES[0] || strike > NODE_STRIKES[NODE_COUNT - 1]) return stencilOf(node, 0, 0, 0);
  const share = shareOfCell(node, strike);
  return stencilOf(node, 0, 1 - share, share);
}

function nodeOf(strike: number): number {
  const offset = Math.round(Math.asinh(Math.log(strike * CENTRE_STRIKE) / CORE) / SPACING);
  return Math.min(Math.max(CENTRE + offset, 1), NODE_COUNT - 2);
}

function shareOfCell(node: number, strike: number): number {
  return Math.min(Math.max((strike - EDGES[node]) / (EDGES[node + 1] - EDGES[node]), 0), 1);
}

/** Weighs the value at a node and the slopes on its left and right. */
function stencilOf(node: number, value: number, leftSlope: number, rightSlope: number): StrikeStencil {
  const below = -leftSlope / (NODE_STRIKES[node] - NODE_STRIKES[node - 1]);
  const above = rightSlope / (NODE_STRIKES[node + 1] - NODE_STRIKES[node]);
  return { node, below, at: value - below - above, above };
}

/** The end of the step that starts at `years`, in a period from `start` to `end`, which may be infinite. */
export function nextTime(years: number, start: number, end: number): number {
  const usual = STEP_SHARE * Math.max(years, Math.sqrt(years * SHORT_END)) + FIRST_STEP;
  if (end === Number.POSITIVE_INFINITY) return years + usual;
  const steps = Math.max(Math.ceil((end - years) / usual), years === start ? FEWEST_STEPS : 1);
  return steps === 1 ? end : years + (end - years) / steps;
}
