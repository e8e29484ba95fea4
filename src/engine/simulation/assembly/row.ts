// A row holds one 32-bit float for each path of a block. Every kernel loops over rows, four paths at a time.

export const BLOCK_PATHS: i32 = 80;
export const VECTOR_BYTES: usize = 16;
export const ROW_BYTES: usize = 4 * BLOCK_PATHS;
/** Path p and path p + BLOCK_PATHS / 2 are an antithetic pair. */
export const HALF_ROW_BYTES: usize = ROW_BYTES / 2;
/** A step's normals: the row that drives the volatility, then the row independent of it. */
export const NORMALS_BYTES: usize = 2 * ROW_BYTES;

export function fillRow(row: usize, value: f32): void {
  const values = f32x4.splat(value);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) v128.store(row + at, values);
}

export function copyRow(target: usize, source: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) v128.store(target + at, v128.load(source + at));
}
