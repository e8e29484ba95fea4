// The highest and lowest log spot within a step, drawn from the Brownian bridge between its ends (Glasserman 2003,
// section 6.4). One exponential serves both, so each has the right law but the pair does not.
import { Jump } from './jumps';
import { Step } from './records';
import { copyRow, fillRow, ROW_BYTES, scratchRow, VECTOR_BYTES } from './row';
import { add, atLeast, atMost, mul, mulAdd, splat, square, sub } from './simd';
import { stepVariance } from './state';

/** Where each path's last stretch of diffusion began, and the part of the step that it covers. */
const origins = scratchRow();
const shares = scratchRow();

/** Widens `highs` and `lows` by the step from `from` to `to`, and adds the step's jumps to `to`. */
export function bridgeStep(
  step: Step,
  firstJump: usize,
  exponentials: usize,
  from: usize,
  to: usize,
  highs: usize,
  lows: usize,
): void {
  if (firstJump === 0) {
    widen(step.leverage, exponentials, from, to, highs, lows);
    return;
  }
  copyRow(origins, from);
  fillRow(shares, 1);
  for (let at = firstJump; at !== 0; at = changetype<Jump>(at).next)
    bridgeToJump(step, changetype<Jump>(at), to, highs, lows);
  widen(step.leverage, exponentials, origins, to, highs, lows);
}

/**
 * Under correlation the variance changes with the log spot, so an excursion meets on average the variance found half
 * way to its tip. With that variance the bridge's range R solves R^2 = move^2 + 2 E (variance +- leverage R / 4).
 */
function widen(leverage: f32, exponentials: usize, from: usize, to: usize, highs: usize, lows: usize): void {
  const eighthOfLeverage = splat(leverage / 8);
  const half = splat(0.5);
  const variances = stepVariance;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const start = v128.load(from + at);
    const end = v128.load(to + at);
    const exponential = v128.load(exponentials + at);
    const halfMove = mul(sub(end, start), half);
    const lean = mul(exponential, eighthOfLeverage);
    const reach = f32x4.sqrt(
      mulAdd(mul(exponential, half), v128.load(variances + at), add(square(halfMove), square(lean))),
    );
    const centre = add(add(start, halfMove), lean);
    v128.store(highs + at, atLeast(add(centre, reach), atLeast(end, v128.load(highs + at))));
    v128.store(lows + at, atMost(sub(centre, reach), atMost(end, v128.load(lows + at))));
  }
}

/** Bridges one path as far as its jump, and leaves the rest of the step to start just after it. */
function bridgeToJump(step: Step, jump: Jump, to: usize, highs: usize, lows: usize): void {
  const path = jump.path;
  const share = load<f32>(shares + path);
  const shareAfter = (step.end - jump.time) / (step.end - step.start);
  const fraction: f32 = share > shareAfter ? 1 - shareAfter / share : 0;
  const variance = load<f32>(stepVariance + path);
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
