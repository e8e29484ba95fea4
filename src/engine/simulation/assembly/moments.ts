// The sums that a regression of a payoff on three controls needs. A sample is the total over an antithetic pair.
import { BLOCK_PATHS, HALF_ROW_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { add, mulAdd, splat, square, sub } from './simd';

/**
 * Sixteen doubles, read by ../batch/moments.ts: four sums, the ten products on and above the diagonal row by row, and, as
 * four floats, the shifts that were taken off the samples.
 */
export const MOMENTS_BYTES: usize = 128;
const SHIFTS: usize = 112;

function pairTotal(row: usize, at: usize): v128 {
  return add(v128.load(row + at), v128.load(row + at, HALF_ROW_BYTES));
}

/** Lanes 0 and 1 of the result are the totals of `first` and of `second`. */
function totals(first: v128, second: v128): v128 {
  const halves = add(f32x4.shuffle(first, second, 0, 4, 1, 5), f32x4.shuffle(first, second, 2, 6, 3, 7));
  return add(halves, f32x4.shuffle(halves, halves, 2, 3, 2, 3));
}

/** Adds the totals of the two vectors' lanes to two doubles. */
export function addTotals(address: usize, first: v128, second: v128): void {
  v128.store(address, f64x2.add(v128.load(address), f64x2.promote_low_f32x4(totals(first, second))));
}

function meanOfPairs(row: usize): f32 {
  let total = splat(0);
  for (let at: usize = 0; at < HALF_ROW_BYTES; at += VECTOR_BYTES) total = add(total, pairTotal(row, at));
  return f32x4.extract_lane(totals(total, total), 0) / <f32>(BLOCK_PATHS / 2);
}

/** Products of floats would lose a small variance beside a large mean, so the first block's means are taken off. */
export function chooseShifts(moments: usize, payoff: usize, first: usize, second: usize, third: usize): void {
  store<f32>(moments, meanOfPairs(payoff), SHIFTS);
  store<f32>(moments, meanOfPairs(first), SHIFTS + 4);
  store<f32>(moments, meanOfPairs(second), SHIFTS + 8);
  store<f32>(moments, meanOfPairs(third), SHIFTS + 12);
}

export function addMoments(moments: usize, payoff: usize, first: usize, second: usize, third: usize): void {
  const zero = splat(0);
  let sumY = zero;
  let sumA = zero;
  let sumB = zero;
  let sumC = zero;
  let sumYY = zero;
  let sumYA = zero;
  let sumYB = zero;
  let sumYC = zero;
  let sumAA = zero;
  let sumAB = zero;
  let sumAC = zero;
  let sumBB = zero;
  let sumBC = zero;
  let sumCC = zero;
  for (let at: usize = 0; at < HALF_ROW_BYTES; at += VECTOR_BYTES) {
    const y = sub(pairTotal(payoff, at), v128.load32_splat(moments, SHIFTS));
    const a = sub(pairTotal(first, at), v128.load32_splat(moments, SHIFTS + 4));
    const b = sub(pairTotal(second, at), v128.load32_splat(moments, SHIFTS + 8));
    const c = sub(pairTotal(third, at), v128.load32_splat(moments, SHIFTS + 12));
    sumY = add(sumY, y);
    sumA = add(sumA, a);
    sumB = add(sumB, b);
    sumC = add(sumC, c);
    sumYY = add(sumYY, square(y));
    sumYA = mulAdd(y, a, sumYA);
    sumYB = mulAdd(y, b, sumYB);
    sumYC = mulAdd(y, c, sumYC);
    sumAA = add(sumAA, square(a));
    sumAB = mulAdd(a, b, sumAB);
    sumAC = mulAdd(a, c, sumAC);
    sumBB = add(sumBB, square(b));
    sumBC = mulAdd(b, c, sumBC);
    sumCC = add(sumCC, square(c));
  }
  addTotals(moments, sumY, sumA);
  addTotals(moments + 16, sumB, sumC);
  addTotals(moments + 32, sumYY, sumYA);
  addTotals(moments + 48, sumYB, sumYC);
  addTotals(moments + 64, sumAA, sumAB);
  addTotals(moments + 80, sumAC, sumBB);
  addTotals(moments + 96, sumBC, sumCC);
}

/** Adds to four doubles the sums of four rows, path by path times `weights`. */
export function addWeightedSums(sums: usize, weights: usize, a: usize, b: usize, c: usize, d: usize): void {
  let sumA = splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const weight = v128.load(weights + at);
    sumA = mulAdd(weight, v128.load(a + at), sumA);
    sumB = mulAdd(weight, v128.load(b + at), sumB);
    sumC = mulAdd(weight, v128.load(c + at), sumC);
    sumD = mulAdd(weight, v128.load(d + at), sumD);
  }
  addTotals(sums, sumA, sumB);
  addTotals(sums + 16, sumC, sumD);
}

/** Adds to four doubles the sums of four rows. */
export function addSums(sums: usize, a: usize, b: usize, c: usize, d: usize): void {
  let sumA = splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  for (let at: usize = 0; at < HALF_ROW_BYTES; at += VECTOR_BYTES) {
    sumA = add(sumA, pairTotal(a, at));
    sumB = add(sumB, pairTotal(b, at));
    sumC = add(sumC, pairTotal(c, at));
    sumD = add(sumD, pairTotal(d, at));
  }
  addTotals(sums, sumA, sumB);
  addTotals(sums + 16, sumC, sumD);
}
