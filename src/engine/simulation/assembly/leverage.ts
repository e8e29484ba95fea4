// A volatility that depends on the spot. Any other kind's step is taken from zero, and its shock is then multiplied by
// a leverage that is read from the step's table at the path's log spot.
import { Step } from './records';
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { takeStep } from './schemes/index';
import { add, atLeast, atMost, entry, half, mul, mulAdd, positivePart, splat, square, sub } from './simd';
import { stepVariance, varianceSlopes } from './state';

// A table, as ../leverage/table.ts writes it: these three floats, and then the leverage at evenly spaced log spots.
const FIRST_LOG_SPOT = 0;
const NODES_PER_UNIT = 1;
const GROWTH = 2;
const NODES_AT: usize = 16;
export const TABLE_NODES: usize = 156;
export const TABLE_BYTES: usize = NODES_AT + 4 * TABLE_NODES;

const LAST_POSITION = memory.data<f32>([<f32>TABLE_NODES - 1.5]);
const zeros = memory.data(<i32>ROW_BYTES, 16);
const offsets = memory.data(<i32>ROW_BYTES, 16);
const fractions = memory.data(<i32>ROW_BYTES, 16);
/** Of the step just taken. */
export const leverages = memory.data(<i32>ROW_BYTES, 16);
const halfSlopes = memory.data(<i32>ROW_BYTES, 16);

/** Fills `moves` with the log spot's change under a leverage of 1, and `stepVariance` with its variance. */
export function takeUnleveragedStep(kernel: i32, step: Step, normals: usize, moves: usize): void {
  takeStep(kernel, step, normals, zeros, moves);
}

/** In nodes from the table's first. A path that is not finite lands on that one, and stays as it is. */
export function positionIn(table: usize, logSpots: v128): v128 {
  const position = mul(sub(logSpots, entry(table, FIRST_LOG_SPOT)), entry(table, NODES_PER_UNIT));
  return atMost(atLeast(splat(0), position), entry(LAST_POSITION, 0));
}

/** Adding it to a whole number leaves that number in the float's lowest bits, far faster than a conversion. */
const INTEGER_SHIFT = memory.data<f32>([8388608]);

/** Of whole positions: the byte offsets of their entries in a list of entries 2^`sizeBits` bytes long. */
export function offsetsOf(nodes: v128, sizeBits: i32): v128 {
  return i32x4.shl(i32x4.sub(add(nodes, entry(INTEGER_SHIFT, 0)), entry(INTEGER_SHIFT, 0)), sizeBits);
}

/** The leverage at two paths' nodes and at the nodes after them. SIMD has no gather, so each path takes a load. */
function nodePairs(table: usize, at: usize): v128 {
  const first = v128.load64_zero(table + load<usize>(at, offsets), NODES_AT);
  return v128.load64_lane(table + load<usize>(at + 4, offsets), first, 1, NODES_AT);
}

/** Milstein's step in the leverage, with the drift that keeps the spot a martingale to the second order. */
export function applyLeverage(table: usize, moves: usize, variances: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const position = positionIn(table, v128.load(from + at));
    const node = f32x4.floor(position);
    v128.store(at, offsetsOf(node, 2), offsets);
    v128.store(at, sub(position, node), fractions);
  }
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const early = nodePairs(table, at);
    const late = nodePairs(table, at + 8);
    const below = f32x4.shuffle(early, late, 0, 2, 4, 6);
    const rise = sub(f32x4.shuffle(early, late, 1, 3, 5, 7), below);
    const leverage = mulAdd(rise, v128.load(at, fractions), below);
    const halfSlope = mul(mul(rise, entry(table, NODES_PER_UNIT)), half());
    const variance = v128.load(variances + at);
    const shock = mulAdd(variance, half(), v128.load(moves + at));
    const curvature = mul(leverage, halfSlope);
    const convexity = mul(mul(square(leverage), variance), mulAdd(curvature, variance, half()));
    const move = mulAdd(leverage, shock, mul(curvature, sub(square(shock), variance)));
    v128.store(to + at, add(v128.load(from + at), add(move, sub(entry(table, GROWTH), convexity))));
    v128.store(at, leverage, leverages);
    v128.store(at, halfSlope, halfSlopes);
  }
}

/** Straight after `applyLeverage`: gives the bridge the variance halfway through the move, and its slope. */
export function leverageBridge(step: Step, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const leverage = v128.load(at, leverages);
    const halfSlope = v128.load(at, halfSlopes);
    const variance = v128.load(at, stepVariance);
    const midway = positivePart(mulAdd(halfSlope, sub(v128.load(to + at), v128.load(from + at)), leverage));
    const fromLeverage = mul(mul(splat(4), halfSlope), variance);
    v128.store(at, mul(square(midway), variance), stepVariance);
    v128.store(at, mul(leverage, add(fromLeverage, splat(step.varianceSlope))), varianceSlopes);
  }
}
