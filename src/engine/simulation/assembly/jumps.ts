// Jumps are rare, so they are drawn as events for the whole block and filed under their steps.
import { drawBits, exponentialOf, openStream, storeNormalPair, uniformOf } from './random';
import { Cell, Clock, clockAt, Step, stepAt } from './records';
import { BLOCK_PATHS, ROW_BYTES, VECTOR_BYTES } from './row';
import { volatilityState } from './state';

@unmanaged
export class Jump {
  time: f32;
  /** The path's byte offset in a row. */
  path: usize;
  logSize: f32;
  varianceSize: f32;
  /** For the bridge: they place the path just before the jump, and its extreme until then. */
  normal: f32;
  exponential: f32;
  /** The step's next jump in time, or 0. */
  next: usize;
  nextInVariance: usize;
}

// Four candidate jumps at a time: a vector of each of these.
const GAP: usize = 0;
const TIME: usize = 16;
const PATH: usize = 32;
const VARIANCE_SIZE: usize = 48;
const BRIDGE_EXPONENTIAL: usize = 64;
const LOG_SIZE: usize = 80;
const BRIDGE_NORMAL: usize = 96;
const DRAW_BYTES: usize = 112;
const draws = memory.data(<i32>ROW_BYTES, 16);

/** Just below the streams of the clocks (../batch/layout.ts). */
const OPENING_STREAM: u32 = (1 << 16) - 1;

let nextFree: usize = 0;

function drawCandidates(): void {
  drawBits(draws, DRAW_BYTES);
  v128.store(draws, exponentialOf(v128.load(draws, GAP)), GAP);
  v128.store(draws, uniformOf(v128.load(draws, TIME)), TIME);
  v128.store(draws, exponentialOf(v128.load(draws, VARIANCE_SIZE)), VARIANCE_SIZE);
  v128.store(draws, exponentialOf(v128.load(draws, BRIDGE_EXPONENTIAL)), BRIDGE_EXPONENTIAL);
  storeNormalPair(
    draws + LOG_SIZE,
    draws + BRIDGE_NORMAL,
    exponentialOf(v128.load(draws, LOG_SIZE)),
    v128.load(draws, BRIDGE_NORMAL),
  );
}

function varianceSizeOf(clock: Clock, candidate: usize): f32 {
  return clock.varianceMean * load<f32>(candidate, VARIANCE_SIZE);
}

function logSizeOf(clock: Clock, candidate: usize): f32 {
  return (
    clock.logMean +
    clock.logPerVariance * varianceSizeOf(clock, candidate) +
    clock.logVol * load<f32>(candidate, LOG_SIZE)
  );
}

/** The address of the first jump within a step; the next word heads those that reach the variance before the step. */
function listsOf(cell: Cell, step: usize): usize {
  return cell.jumpLists + 8 * step;
}

export function firstJumpIn(cell: Cell, step: usize): usize {
  return load<usize>(listsOf(cell, step));
}

export function drawJumps(cell: Cell, seed: f64, block: u32): void {
  memory.fill(cell.jumpLists, 0, 8 * (cell.stepCount + 1));
  nextFree = cell.jumps;
  const horizon = stepAt(cell, cell.stepCount - 1).end;
  for (let index: usize = 0; index < cell.clockCount; index++) {
    for (let year: u32 = 0; <f32>year <= horizon; year++) {
      openStream(seed, block, clockAt(cell, index).stream + year);
      drawYear(cell, clockAt(cell, index), <f32>year, horizon);
    }
  }
}

/** A year's jumps come in one order whatever the intensity, so a cell with more jumps has all those of one with fewer. */
function drawYear(cell: Cell, clock: Clock, year: f32, horizon: f32): void {
  let budget = <f64>clock.intensity * BLOCK_PATHS;
  while (budget > 0) {
    drawCandidates();
    for (let candidate = draws; candidate < draws + VECTOR_BYTES; candidate += 4) {
      budget -= load<f32>(candidate, GAP);
      const time = year + load<f32>(candidate, TIME);
      if (budget > 0 && time <= horizon) fileJump(cell, jumpOf(cell, clock, candidate, time));
    }
  }
}

function jumpOf(cell: Cell, clock: Clock, candidate: usize, time: f32): Jump {
  const jump = changetype<Jump>(nextFree);
  nextFree += offsetof<Jump>();
  if (nextFree > cell.jumpsEnd) unreachable();
  jump.time = time;
  jump.path = 4 * <usize>((<u64>load<u32>(candidate, PATH) * BLOCK_PATHS) >> 32);
  jump.logSize = logSizeOf(clock, candidate);
  jump.varianceSize = varianceSizeOf(clock, candidate);
  jump.normal = load<f32>(candidate, BRIDGE_NORMAL);
  jump.exponential = load<f32>(candidate, BRIDGE_EXPONENTIAL);
  return jump;
}

/** Steps are nearly even, so the search starts close. */
function stepContaining(cell: Cell, time: f32): usize {
  const last = cell.stepCount - 1;
  let index = min(<usize>((time / stepAt(cell, last).end) * <f32>cell.stepCount), last);
  while (index > 0 && stepAt(cell, index).start >= time) index--;
  while (stepAt(cell, index).end < time) index++;
  return index;
}

function fileJump(cell: Cell, jump: Jump): void {
  const index = stepContaining(cell, jump.time);
  let link = listsOf(cell, index);
  while (load<usize>(link) !== 0 && changetype<Jump>(load<usize>(link)).time < jump.time) {
    link = load<usize>(link) + offsetof<Jump>('next');
  }
  jump.next = load<usize>(link);
  store<Jump>(link, jump);
  if (jump.varianceSize === 0) return;
  const head = listsOf(cell, index + <usize>!reachesVarianceEarly(stepAt(cell, index), jump)) + 4;
  jump.nextInVariance = load<usize>(head);
  store<Jump>(head, jump);
}

/** The variance takes its jump at the nearer end of the step: always the later one would lose variance. */
export function reachesVarianceEarly(step: Step, jump: Jump): bool {
  return jump.time - step.start <= step.end - jump.time;
}

function addTo(address: usize, amount: f32): void {
  store<f32>(address, load<f32>(address) + amount);
}

export function applyVarianceJumps(cell: Cell, step: usize): void {
  for (let at = load<usize>(listsOf(cell, step), 4); at !== 0; at = changetype<Jump>(at).nextInVariance) {
    const jump = changetype<Jump>(at);
    addTo(volatilityState + jump.path, jump.varianceSize);
  }
}

export function applySpotJumps(first: usize, logSpots: usize): void {
  for (let at = first; at !== 0; at = changetype<Jump>(at).next) {
    const jump = changetype<Jump>(at);
    addTo(logSpots + jump.path, jump.logSize);
  }
}

/** Starts every path just after a jump, for the covariance of a price with the spot. */
export function applyOpeningJumps(cell: Cell, seed: f64, block: u32, logSpots: usize): void {
  const clock = clockAt(cell, cell.openingClock);
  openStream(seed, block, OPENING_STREAM);
  for (let path: usize = 0; path < ROW_BYTES; path += 4) {
    if (path % VECTOR_BYTES === 0) drawCandidates();
    const candidate = draws + (path % VECTOR_BYTES);
    addTo(logSpots + path, logSizeOf(clock, candidate));
    addTo(volatilityState + path, varianceSizeOf(clock, candidate));
  }
}
