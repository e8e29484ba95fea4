// What joins an underlying to others: correlated normals, and the drift of a payment in another currency.
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { mul, mulAdd, positivePart, splat } from './simd';

/** Fills `target` with a combination of `count` runs of normals. `terms` holds pairs of an address and a loading. */
export function mixNormals(target: usize, terms: usize, count: usize, bytes: usize): void {
  const end = terms + 8 * count;
  for (let line: usize = 0; line < bytes; line += 4 * VECTOR_BYTES) {
    let first = splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let term = terms; term < end; term += 8) {
      const source = load<usize>(term) + line;
      const loading = v128.load32_splat(term, 4);
      first = mulAdd(loading, v128.load(source), first);
      second = mulAdd(loading, v128.load(source, 16), second);
      third = mulAdd(loading, v128.load(source, 32), third);
      fourth = mulAdd(loading, v128.load(source, 48), fourth);
    }
    v128.store(target + line, first);
    v128.store(target + line, second, 16);
    v128.store(target + line, third, 32);
    v128.store(target + line, fourth, 48);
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
