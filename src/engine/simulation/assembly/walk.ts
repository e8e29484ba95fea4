import { bridgeStep } from './bridge';
import { addQuantoDrift, mixedNormals, mixedWobbles } from './joint';
import { applyOpeningJumps, applySpotJumps, applyVarianceJumps, drawJumps, firstJumpBefore } from './jumps';
import { applyLeverage, leverageBridge, leverages, TABLE_BYTES, takeUnleveragedStep } from './leverage';
import { Cell, stepAt, stopAt } from './records';
import { fillRow, NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { takeStep } from './schemes/index';
import { sub } from './simd';
import { stepVariance, varianceSlopes, volatilityState } from './state';
import { beginStride, endStride, fillIn, origins, shapeStride, shareVariance } from './stride';

/** Stops between dates alternate between these, as the bridge needs both ends of each. */
const evenRow = memory.data(<i32>ROW_BYTES, 16);
const oddRow = memory.data(<i32>ROW_BYTES, 16);
const strideEnds = memory.data(<i32>ROW_BYTES, 16);
const unleveragedMoves = memory.data(<i32>ROW_BYTES, 16);

/** The rows of the last date, and of the last stop that was not passed over. */
let lastDate: usize = 0;
let lastStop: usize = 0;

/**
 * Simulates one block of one cell. `rows` receives ln(S / S(0)) on each of the `dates` of the grid, today first, and
 * with a bridge as many rows again of the highs and then of the lows since the date before. False if a path is not finite.
 */
export function walk(cellAddress: usize, seed: f64, block: u32, rows: usize, dates: usize): bool {
  const cell = changetype<Cell>(cellAddress);
  const jumps = cell.clockCount > 0;
  fillRow(rows, 0);
  fillRow(volatilityState, cell.initialState);
  if (jumps) drawJumps(cell, seed, block);
  if (cell.openingClock >= 0) applyOpeningJumps(cell, seed, block, rows);
  lastDate = rows;
  lastStop = rows;
  for (let step: usize = 0, stop: usize = 0; step < cell.stepCount; stop += stepAt(cell, step++).stopCount) {
    if (jumps) applyVarianceJumps(cell, step);
    if (stepAt(cell, step).stopCount > 1) {
      stride(cell, step, stop, dates);
    } else {
      const to = rowOf(cell, stop);
      diffuse(cell, step, lastStop, to, cell.exponentials !== 0);
      arrive(cell, stop, to, dates);
    }
  }
  return isFiniteRow(lastStop);
}

function rowOf(cell: Cell, stop: usize): usize {
  return stopAt(cell.stops, stop).closesDate ? lastDate + ROW_BYTES : stop & 1 ? oddRow : evenRow;
}

function jumpsBefore(cell: Cell, stop: usize): usize {
  return cell.clockCount > 0 ? firstJumpBefore(cell, stop) : 0;
}

/** Adds the jumps since the last stop to `to`, and draws the extremes in between. */
function arrive(cell: Cell, index: usize, to: usize, dates: usize): void {
  const stop = stopAt(cell.stops, index);
  if (cell.exponentials !== 0) {
    const highs = lastDate + (1 + dates) * ROW_BYTES;
    const lows = highs + dates * ROW_BYTES;
    const exponentials = cell.exponentials + index * ROW_BYTES;
    bridgeStep(stop, jumpsBefore(cell, index), exponentials, lastStop, to, highs, lows, lastStop === lastDate);
  } else {
    applySpotJumps(jumpsBefore(cell, index), to);
  }
  if (stop.closesDate) lastDate += ROW_BYTES;
  lastStop = to;
}

function stride(cell: Cell, step: usize, first: usize, dates: usize): void {
  const last = first + stepAt(cell, step).stopCount - 1;
  let isFilledIn = false;
  for (let index = first; index < last; index++) isFilledIn = isFilledIn || stopAt(cell.stops, index).isRead !== 0;
  diffuse(cell, step, lastStop, strideEnds, isFilledIn);
  beginStride(lastStop, strideEnds, stopAt(cell.stops, last).growth);
  if (isFilledIn) shapeStride();
  let shareBefore: f32 = 0;
  let growthBefore: f32 = 0;
  for (let index = first; index <= last; index++) {
    const stop = stopAt(cell.stops, index);
    if (stop.isRead || index === last) {
      const to = rowOf(cell, index);
      if (index === last) endStride(stop, to);
      else fillIn(stop, cell.mixCount > 0 ? mixedWobbles(cell, index) : cell.wobbles + index * ROW_BYTES, to);
      if (cell.exponentials !== 0)
        shareVariance(stop.share - shareBefore, (growthBefore + stop.growth) / 2, lastStop, to);
      arrive(cell, index, to, dates);
    } else if (stop.closesDate) {
      lastDate += ROW_BYTES;
    }
    applySpotJumps(jumpsBefore(cell, index), origins);
    shareBefore = stop.share;
    growthBefore = stop.growth;
  }
}

/** `forBridge` also leaves the step's variance and its slope. */
function diffuse(cell: Cell, index: usize, from: usize, to: usize, forBridge: bool): void {
  const step = stepAt(cell, index);
  const normals = cell.mixCount > 0 ? mixedNormals(cell, index) : cell.normals + index * NORMALS_BYTES;
  const isLeveraged = cell.leverage !== 0;
  if (isLeveraged) {
    takeUnleveragedStep(cell.kernel, step, normals, unleveragedMoves);
    applyLeverage(cell.leverage + index * TABLE_BYTES, unleveragedMoves, stepVariance, from, to);
  } else {
    takeStep(cell.kernel, step, normals, from, to);
  }
  if (cell.quantoPulls !== 0) {
    addQuantoDrift(to, load<f32>(cell.quantoPulls + 4 * index), stepVariance, isLeveraged ? leverages : 0);
  }
  if (!forBridge) return;
  if (isLeveraged) leverageBridge(step, from, to);
  else fillRow(varianceSlopes, step.varianceSlope);
}

function isFiniteRow(row: usize): bool {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const values = v128.load(row + at);
    if (v128.any_true(sub(values, values))) return false;
  }
  return true;
}
