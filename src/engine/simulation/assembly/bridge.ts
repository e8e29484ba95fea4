// The highest and lowest log spot within a step, drawn from the Brownian bridge between its ends (Glasserman 2003,
// section 6.4). One exponential serves both, so each has the right law but the pair does not.
import { Jump } from './jumps';
import { Stop } from './records';
import { copyRow, fillRow, ROW_BYTES, VECTOR_BYTES } from './row';
import { add, atLeast, atMost, half, mul, mulAdd, splat, square, sub } from './simd';
import { stepVariance, varianceSlopes } from './state';

/** Where each path's last stretch of diffusion began, and the part of the step that it covers. */
const origins = memory.data(<i32>ROW_BYTES, 16);
const shares = memory.data(<i32>ROW_BYTES, 16);

/** Widens `highs` and `lows`, or on a date's first step sets them, and adds the step's jumps to `to`. */
export function bridgeStep(
  stop: Stop,
  firstJump: usize,
  exponentials: usize,
  from: usize,
  to: usize,
  highs: usize,
  lows: usize,
  isFirst: bool,
): void {
  if (firstJump === 0) {
    widen(exponentials, from, to, highs, lows, isFirst ? from : highs, isFirst ? from : lows);
    return;
  }
  if (isFirst) {
    copyRow(highs, from);
    copyRow(lows, from);
  }
  copyRow(origins, from);
  fillRow(shares, 1);
  for (let at = firstJump; at !== 0; at = changetype<Jump>(at).next) {
    bridgeToJump(stop, changetype<Jump>(at), to, highs, lows);
  }
  widen(exponentials, origins, to, highs, lows, highs, lows);
}

/**
 * Under correlation the variance changes with the log spot, which shifts both extremes by E x slope / 8. That is
 * what bridging the volatility itself gives at a correlation of 1, and it removes a bias of the order of the step.
 */
function widen(
  exponentials: usize,
  from: usize,
  to: usize,
  highs: usize,
  lows: usize,
  oldHighs: usize,
  oldLows: usize,
): void {
  const quarter = splat(0.25);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const start = v128.load(from + at);
    const end = v128.load(to + at);
    const halfExponential = mul(v128.load(exponentials + at), half());
    const halfMove = mul(sub(end, start), half());
    const reach = f32x4.sqrt(mulAdd(halfExponential, v128.load(at, stepVariance), square(halfMove)));
    const centre = mulAdd(halfExponential, mul(v128.load(at, varianceSlopes), quarter), add(start, halfMove));
    v128.store(highs + at, atLeast(add(centre, reach), atLeast(end, v128.load(oldHighs + at))));
    v128.store(lows + at, atMost(sub(centre, reach), atMost(end, v128.load(oldLows + at))));
  }
}

/** Bridges one path as far as its jump, and leaves the rest of the step to start just after it. */
function bridgeToJump(stop: Stop, jump: Jump, to: usize, highs: usize, lows: usize): void {
  const path = jump.path;
  const share = load<f32>(shares + path);
  const shareAfter = (stop.end - jump.time) / (stop.end - stop.start);
  const variance = load<f32>(stepVariance + path);
  // Variance that this very jump brought, and that the step took at its start, belongs after the jump.
  const early = jump.earlyVariance * (stop.end - stop.start);
  const fraction: f32 = share > shareAfter && variance > early ? (1 - shareAfter / share) * (1 - early / variance) : 0;
  const origin = load<f32>(origins + path);
  const end = load<f32>(to + path);
  const move = fraction * (end - origin) + Mathf.sqrt(fraction * (1 - fraction) * variance) * jump.normal;
  const range = Mathf.sqrt(move * move + 2 * fraction * variance * jump.exponential);
  const landing = origin + move + jump.logSize;
  store<f32>(highs + path, max(max(origin + (move + range) / 2, landing), load<f32>(highs + path)));
  store<f32>(lows + path, min(min(origin + (move - range) / 2, landing), load<f32>(lows + path)));
  store<f32>(origins + path, landing);
  store<f32>(shares + path, shareAfter);
  store<f32>(stepVariance + path, variance * (1 - fraction));
  store<f32>(to + path, end + jump.logSize);
}
