// Jumps are rare, so they are drawn as events for the whole block and filed under their stops.
import { drawBits, exponentialOf, openStream, storeNormalPair, uniformOf } from './random';
import { Cell, Clock, clockAt, stepAt, stopAt } from './records';
import { BLOCK_PATHS, fillRow, ROW_BYTES, VECTOR_BYTES } from './row';
import { volatilityState } from './state';

@unmanaged
export class Jump {
  time: f32;
  /** The path's byte offset in a row. */
  path: usize;
  logSize: f32;
  varianceSize: f32;
  /** The same where its step took that at its start, and otherwise 0. */
  earlyVariance: f32;
  /** For the bridge: they place the path just before the jump, and its extreme until then. */
  normal: f32;
  exponential: f32;
  /** The next jump before the same stop, or 0. */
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

// A leading jump's rows, as ../sampling/skeleton.ts fills them.
const LEADING_JUMPS: usize = 3;
const LEADING_BYTES: usize = 5 * ROW_BYTES;
/** By path: the time of the last leading jump. The clock's other jumps come after it. */
const leadingTimes = memory.data(<i32>ROW_BYTES, 16);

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

/** The address of the first jump before a stop; the next word heads those that reach the variance before that step. */
function listsOf(cell: Cell, index: usize): usize {
  return cell.jumpLists + 8 * index;
}

export function firstJumpBefore(cell: Cell, stop: usize): usize {
  return load<usize>(listsOf(cell, stop));
}

export function drawJumps(cell: Cell, seed: f64, block: u32): void {
  memory.fill(cell.jumpLists, 0, 8 * (cell.stopCount + 1));
  nextFree = cell.jumps;
  const horizon = stepAt(cell, cell.stepCount - 1).end;
  for (let index: usize = 0; index < cell.clockCount; index++) {
    const clock = clockAt(cell, index);
    fillRow(leadingTimes, 0);
    if (index === 0 && cell.leadingJumps !== 0 && clock.intensity > 0) fileLeadingJumps(cell, clock, horizon);
    for (let year: u32 = 0; <f32>year <= horizon; year++) {
      openStream(seed, block, clock.stream + year);
      drawYear(cell, clock, <f32>year, horizon);
    }
  }
}

function fileLeadingJumps(cell: Cell, clock: Clock, horizon: f32): void {
  const meanWait = <f32>1 / clock.intensity;
  for (let order: usize = 0; order < LEADING_JUMPS; order++) {
    for (let path: usize = 0; path < ROW_BYTES; path += 4) {
      const source = cell.leadingJumps + order * LEADING_BYTES + path;
      const time = load<f32>(leadingTimes + path) + meanWait * load<f32>(source);
      store<f32>(leadingTimes + path, time);
      if (time > horizon) continue;
      store<f32>(draws, load<f32>(source, ROW_BYTES), LOG_SIZE);
      store<f32>(draws, load<f32>(source, 2 * ROW_BYTES), VARIANCE_SIZE);
      store<f32>(draws, load<f32>(source, 3 * ROW_BYTES), BRIDGE_NORMAL);
      store<f32>(draws, load<f32>(source, 4 * ROW_BYTES), BRIDGE_EXPONENTIAL);
      fileJump(cell, jumpOf(cell, clock, draws, path, time));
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
      const path = 4 * <usize>((<u64>load<u32>(candidate, PATH) * BLOCK_PATHS) >> 32);
      const isDue = budget > 0 && time <= horizon && time >= load<f32>(leadingTimes + path);
      if (isDue) fileJump(cell, jumpOf(cell, clock, candidate, path, time));
    }
  }
}

function jumpOf(cell: Cell, clock: Clock, candidate: usize, path: usize, time: f32): Jump {
  const jump = changetype<Jump>(nextFree);
  nextFree += offsetof<Jump>();
  if (nextFree > cell.jumpsEnd) unreachable();
  jump.time = time;
  jump.path = path;
  jump.logSize = logSizeOf(clock, candidate);
  jump.varianceSize = varianceSizeOf(clock, candidate);
  jump.normal = load<f32>(candidate, BRIDGE_NORMAL);
  jump.exponential = load<f32>(candidate, BRIDGE_EXPONENTIAL);
  return jump;
}

/** Stops are nearly even, so the search starts close. */
function stopAfter(cell: Cell, time: f32): usize {
  const last = cell.stopCount - 1;
  let index = min(<usize>((time / stopAt(cell.stops, last).end) * <f32>cell.stopCount), last);
  while (index > 0 && stopAt(cell.stops, index).start >= time) index--;
  while (stopAt(cell.stops, index).end < time) index++;
  return index;
}

function fileJump(cell: Cell, jump: Jump): void {
  const index = stopAfter(cell, jump.time);
  let link = listsOf(cell, index);
  while (load<usize>(link) !== 0 && changetype<Jump>(load<usize>(link)).time < jump.time) {
    link = load<usize>(link) + offsetof<Jump>('next');
  }
  jump.next = load<usize>(link);
  store<Jump>(link, jump);
  fileVarianceJump(cell, jump, stopAt(cell.stops, index).step);
}

/** The variance takes its jump at the nearer end of the step: always the later one would lose variance. */
function fileVarianceJump(cell: Cell, jump: Jump, index: usize): void {
  const step = stepAt(cell, index);
  const isEarly = jump.time - step.start <= step.end - jump.time;
  jump.earlyVariance = isEarly ? jump.varianceSize : 0;
  if (jump.varianceSize === 0) return;
  const head = listsOf(cell, index + <usize>!isEarly) + 4;
  jump.nextInVariance = load<usize>(head);
  store<Jump>(head, jump);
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
