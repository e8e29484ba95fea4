import { bridgeStep } from './bridge';
import { addQuantoDrift, mixedNormals } from './joint';
import { applyOpeningJumps, applySpotJumps, applyVarianceJumps, drawJumps, firstJumpIn } from './jumps';
import { applyLeverage, leverageBridge, leverages, TABLE_BYTES, takeUnleveragedStep } from './leverage';
import { Cell, stepAt } from './records';
import { fillRow, NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { takeStep } from './schemes/index';
import { sub } from './simd';
import { stepVariance, varianceSlopes, volatilityState } from './state';

/** Steps between dates alternate between these, as the bridge needs both ends of each. */
const evenRow = memory.data(<i32>ROW_BYTES, 16);
const oddRow = memory.data(<i32>ROW_BYTES, 16);
const unleveragedMoves = memory.data(<i32>ROW_BYTES, 16);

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
  let lastDate = rows;
  let from = rows;
  for (let index: usize = 0; index < cell.stepCount; index++) {
    const step = stepAt(cell, index);
    const nextDate = lastDate + ROW_BYTES;
    const to = step.closesDate ? nextDate : index & 1 ? oddRow : evenRow;
    if (jumps) applyVarianceJumps(cell, index);
    diffuse(cell, index, from, to);
    const firstJump = jumps ? firstJumpIn(cell, index) : 0;
    if (cell.exponentials !== 0) {
      const highs = nextDate + dates * ROW_BYTES;
      bridgeStep(
        step,
        firstJump,
        cell.exponentials + index * ROW_BYTES,
        from,
        to,
        highs,
        highs + dates * ROW_BYTES,
        from === lastDate,
      );
    } else {
      applySpotJumps(firstJump, to);
    }
    if (step.closesDate) lastDate = nextDate;
    from = to;
  }
  return isFiniteRow(from);
}

function diffuse(cell: Cell, index: usize, from: usize, to: usize): void {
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
  if (cell.exponentials === 0) return;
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
