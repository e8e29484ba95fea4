// What joins an underlying to others: correlated normals, and the drift of a payment in another currency.
import { Cell } from './records';
import { NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { mul, mulAdd, positivePart, splat, sub } from './simd';

const mixed = memory.data(<i32>NORMALS_BYTES, 16);

/** Of a term of a cell's `mix`: the addresses of an underlying's normals and of its wobbles, and then their loading. */
const TERM_BYTES: usize = 12;
const NORMALS: usize = 0;
const WOBBLES: usize = 4;
const LOADING: usize = 8;

/** One step's normals. */
export function mixedNormals(cell: Cell, step: usize): usize {
  mix(cell, NORMALS, step * NORMALS_BYTES, NORMALS_BYTES);
  if (cell.turnSine !== 0 || cell.turnCosine < 0) turn(splat(cell.turnCosine), splat(cell.turnSine));
  return mixed;
}

export function mixedWobbles(cell: Cell, stop: usize): usize {
  mix(cell, WOBBLES, stop * ROW_BYTES, ROW_BYTES);
  return mixed;
}

function mix(cell: Cell, part: usize, offset: usize, bytes: usize): void {
  const end = cell.mix + TERM_BYTES * cell.mixCount;
  for (let line: usize = 0; line < bytes; line += 4 * VECTOR_BYTES) {
    let first = splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let term = cell.mix; term < end; term += TERM_BYTES) {
      const source = load<usize>(term + part) + offset + line;
      const loading = v128.load32_splat(term, LOADING);
      first = mulAdd(loading, v128.load(source), first);
      second = mulAdd(loading, v128.load(source, 16), second);
      third = mulAdd(loading, v128.load(source, 32), third);
      fourth = mulAdd(loading, v128.load(source, 48), fourth);
    }
    v128.store(mixed + line, first);
    v128.store(mixed + line, second, 16);
    v128.store(mixed + line, third, 32);
    v128.store(mixed + line, fourth, 48);
  }
}

function turn(cosine: v128, sine: v128): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const first = v128.load(mixed + at);
    const second = v128.load(mixed + at, ROW_BYTES);
    v128.store(mixed + at, sub(mul(cosine, first), mul(sine, second)));
    v128.store(mixed + at, mulAdd(sine, first, mul(cosine, second)), ROW_BYTES);
  }
}

/** The drift is `pull` times the step's own deviation, path by path. `leverages` is 0 where there are none. */
export function addQuantoDrift(logSpots: usize, pull: f32, variances: usize, leverages: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    let deviation = f32x4.sqrt(positivePart(v128.load(variances + at)));
    if (leverages !== 0) deviation = mul(deviation, v128.load(leverages + at));
    v128.store(logSpots + at, mulAdd(deviation, splat(pull), v128.load(logSpots + at)));
  }
}
