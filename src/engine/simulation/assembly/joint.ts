// What joins an underlying to others: correlated normals, and the drift of a payment in another currency.
import { Cell } from './records';
import { NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { mul, mulAdd, positivePart, splat, sub } from './simd';

const mixed = memory.data(<i32>NORMALS_BYTES, 16);

/** One step's normals: a combination of the cell's `mixCount` runs, which `mix` holds as pairs of an address and a loading. */
export function mixedNormals(cell: Cell, step: usize): usize {
  const end = cell.mix + 8 * cell.mixCount;
  for (let line: usize = 0; line < NORMALS_BYTES; line += 4 * VECTOR_BYTES) {
    let first = splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let term = cell.mix; term < end; term += 8) {
      const source = load<usize>(term) + step * NORMALS_BYTES + line;
      const loading = v128.load32_splat(term, 4);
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
  if (cell.turnSine !== 0 || cell.turnCosine < 0) turn(splat(cell.turnCosine), splat(cell.turnSine));
  return mixed;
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
