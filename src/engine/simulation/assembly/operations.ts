// What payoffs are made of: each operation fills the row `target`, which may be one of its operands.
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { add, atLeast, atMost, exp, log, mul, mulAdd, positivePart, splat, square, sub } from './simd';

export enum Reduction {
  Sum,
  Maximum,
  Minimum,
}

/** Of the rows in `list`, which holds a count and then their offsets. It runs a cache line at a time, in registers. */
export function reduceRows(target: usize, rows: usize, list: usize, reduction: Reduction): void {
  const end = list + 4 + 4 * load<usize>(list);
  for (let line: usize = 0; line < ROW_BYTES; line += 4 * VECTOR_BYTES) {
    let source = rows + line + load<usize>(list, 4);
    let first = v128.load(source);
    let second = v128.load(source, 16);
    let third = v128.load(source, 32);
    let fourth = v128.load(source, 48);
    for (let item = list + 8; item < end; item += 4) {
      source = rows + line + load<usize>(item);
      if (reduction === Reduction.Maximum) {
        first = atLeast(first, v128.load(source));
        second = atLeast(second, v128.load(source, 16));
        third = atLeast(third, v128.load(source, 32));
        fourth = atLeast(fourth, v128.load(source, 48));
      } else if (reduction === Reduction.Minimum) {
        first = atMost(first, v128.load(source));
        second = atMost(second, v128.load(source, 16));
        third = atMost(third, v128.load(source, 32));
        fourth = atMost(fourth, v128.load(source, 48));
      } else {
        first = add(first, v128.load(source));
        second = add(second, v128.load(source, 16));
        third = add(third, v128.load(source, 32));
        fourth = add(fourth, v128.load(source, 48));
      }
    }
    v128.store(target + line, first);
    v128.store(target + line, second, 16);
    v128.store(target + line, third, 32);
    v128.store(target + line, fourth, 48);
  }
}

export function multiplyRows(target: usize, left: usize, right: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, mul(v128.load(left + at), v128.load(right + at)));
  }
}

export function exponentiate(target: usize, source: usize, factor: f32, offset: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, exp(mulAdd(v128.load(source + at), splat(factor), splat(offset))));
  }
}

export function logarithm(target: usize, source: usize, slope: f32, offset: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, log(mulAdd(v128.load(source + at), splat(slope), splat(offset))));
  }
}

export function root(target: usize, source: usize, slope: f32, offset: f32): void {
  ramp(target, source, slope, offset);
  for (let at = target; at < target + ROW_BYTES; at += VECTOR_BYTES) v128.store(at, f32x4.sqrt(v128.load(at)));
}

export function squaredMove(target: usize, from: usize, to: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, square(sub(v128.load(to + at), v128.load(from + at))));
  }
}

export function combine(
  target: usize,
  left: usize,
  right: usize,
  leftWeight: f32,
  rightWeight: f32,
  offset: f32,
): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const rest = mulAdd(v128.load(right + at), splat(rightWeight), splat(offset));
    v128.store(target + at, mulAdd(v128.load(left + at), splat(leftWeight), rest));
  }
}

export function ramp(target: usize, source: usize, slope: f32, offset: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, positivePart(mulAdd(v128.load(source + at), splat(slope), splat(offset))));
  }
}

export function tent(target: usize, source: usize, centre: f32, halfWidth: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, positivePart(sub(splat(halfWidth), f32x4.abs(sub(v128.load(source + at), splat(centre))))));
  }
}

export function clip(target: usize, source: usize, offset: f32, floor: f32, cap: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, atLeast(atMost(add(v128.load(source + at), splat(offset)), splat(cap)), splat(floor)));
  }
}

export function addClipped(target: usize, total: usize, source: usize, offset: f32, floor: f32, cap: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const clipped = atLeast(atMost(add(v128.load(source + at), splat(offset)), splat(cap)), splat(floor));
    v128.store(target + at, add(v128.load(total + at), clipped));
  }
}

export function divideRows(target: usize, left: usize, right: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, f32x4.div(v128.load(left + at), v128.load(right + at)));
  }
}

/** `side` is 1 for a level reached from below and -1 for one reached from above. */
export function choose(target: usize, tested: usize, reached: usize, otherwise: usize, side: f32, level: f32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const mask = f32x4.ge(mul(v128.load(tested + at), splat(side)), splat(side * level));
    v128.store(target + at, v128.bitselect(v128.load(reached + at), v128.load(otherwise + at), mask));
  }
}

/** A chain of `choose` at one level, in registers. `list` holds a count, a row to start from, and then pairs of rows. */
export function chooseInTurn(target: usize, rows: usize, list: usize, side: f32, level: f32): void {
  const end = list + 4 + 4 * load<usize>(list);
  const sign = splat(side);
  const least = splat(side * level);
  for (let line: usize = 0; line < ROW_BYTES; line += 4 * VECTOR_BYTES) {
    const start = rows + line + load<usize>(list, 4);
    let first = v128.load(start);
    let second = v128.load(start, 16);
    let third = v128.load(start, 32);
    let fourth = v128.load(start, 48);
    for (let pair = list + 8; pair < end; pair += 8) {
      const tested = rows + line + load<usize>(pair);
      const reached = rows + line + load<usize>(pair, 4);
      first = v128.bitselect(v128.load(reached), first, f32x4.ge(mul(v128.load(tested), sign), least));
      second = v128.bitselect(v128.load(reached, 16), second, f32x4.ge(mul(v128.load(tested, 16), sign), least));
      third = v128.bitselect(v128.load(reached, 32), third, f32x4.ge(mul(v128.load(tested, 32), sign), least));
      fourth = v128.bitselect(v128.load(reached, 48), fourth, f32x4.ge(mul(v128.load(tested, 48), sign), least));
    }
    v128.store(target + line, first);
    v128.store(target + line, second, 16);
    v128.store(target + line, third, 32);
    v128.store(target + line, fourth, 48);
  }
}

/**
 * The amount listed beside the first row to reach `level` above `origin`, or 0. `list` holds a count and then pairs
 * of a row's offset and an amount. The rows are running extremes, so bisection finds it.
 */
export function firstReached(target: usize, origin: usize, rows: usize, list: usize, side: f32, level: f32): void {
  const count = load<usize>(list);
  const entries = list + 4;
  for (let path: usize = 0; path < ROW_BYTES; path += 4) {
    const start = load<f32>(origin + path);
    let entry = entries + 8 * (count - 1);
    if (side * (load<f32>(rows + load<usize>(entry) + path) - start) < side * level) {
      store<f32>(target + path, 0);
      continue;
    }
    for (let left = count; left > 1; left -= left >> 1) {
      const earlier = entry - 8 * (left >> 1);
      entry = select<usize>(
        earlier,
        entry,
        side * (load<f32>(rows + load<usize>(earlier) + path) - start) >= side * level,
      );
    }
    store<f32>(target + path, load<f32>(entry, 4));
  }
}
