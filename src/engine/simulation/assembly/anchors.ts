// The vanillas that a cell is anchored by, path by path: their sums and products, and the weights made from them.
import { addSums, addTotals, addWeightedSums } from './moments';
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { add, entry, exp, mulAdd, one, positivePart, splat, sub } from './simd';

// One date's rows, as ../anchoring/anchors.ts describes them.
const PUTS: usize = 5;
const OPTIONS: usize = 9;
const FORWARD: usize = OPTIONS;
const CONDITIONAL_FORWARDS: usize = 2;
const DATE_BYTES: usize = (OPTIONS + 1 + CONDITIONAL_FORWARDS) * ROW_BYTES;

// One date's record: the offset of its row of log spots as a word, and then these floats.
const LOG_GROWTH = 1;
const STRIKES: usize = 2;
const CONDITIONS: usize = STRIKES + OPTIONS;
const RECORD_BYTES: usize = 4 * (CONDITIONS + CONDITIONAL_FORWARDS);

const zeros = memory.data(<i32>ROW_BYTES, 16);

/** The records take the `underlyings` in turn, date after date. */
export function payAnchors(records: usize, dates: usize, underlyings: usize, rows: usize, anchors: usize): void {
  for (let date: usize = 0; date < dates; date++) {
    const record = records + date * RECORD_BYTES;
    const logSpots = rows + load<usize>(record);
    const target = anchors + date * DATE_BYTES;
    const earlierGains = date < underlyings ? zeros : target - underlyings * DATE_BYTES + FORWARD * ROW_BYTES;
    for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
      const level = exp(sub(v128.load(logSpots + at), entry(record, LOG_GROWTH)));
      for (let option: usize = 0; option < OPTIONS; option++) {
        const strike = entry(record, STRIKES + option);
        const paid = positivePart(option < PUTS ? sub(strike, level) : sub(level, strike));
        v128.store(target + option * ROW_BYTES + at, paid);
      }
      const gain = sub(level, one());
      const earlierGain = v128.load(earlierGains + at);
      v128.store(target + FORWARD * ROW_BYTES + at, gain);
      for (let index: usize = 0; index < CONDITIONAL_FORWARDS; index++) {
        const isHeld = f32x4.gt(add(earlierGain, one()), entry(record, CONDITIONS + index));
        v128.store(target + (FORWARD + 1 + index) * ROW_BYTES + at, v128.and(sub(gain, earlierGain), isHeld));
      }
    }
  }
}

/** `sums` is `count` doubles, and that is a multiple of 4. */
export function addAnchorSums(sums: usize, anchors: usize, count: usize): void {
  for (let first: usize = 0; first < count; first += 4) {
    const row = anchors + first * ROW_BYTES;
    addSums(sums + 8 * first, row, row + ROW_BYTES, row + 2 * ROW_BYTES, row + 3 * ROW_BYTES);
  }
}

/** The same, path by path times `weights`. */
export function addWeightedAnchorSums(sums: usize, weights: usize, anchors: usize, count: usize): void {
  for (let first: usize = 0; first < count; first += 4) {
    const row = anchors + first * ROW_BYTES;
    addWeightedSums(sums + 8 * first, weights, row, row + ROW_BYTES, row + 2 * ROW_BYTES, row + 3 * ROW_BYTES);
  }
}

/** After the rows' sums come their products on and below the diagonal, each row of those filled up to a multiple of 4. */
export function addAnchorMoments(sums: usize, anchors: usize, count: usize): void {
  addAnchorSums(sums, anchors, count);
  let start = sums + 8 * count;
  for (let row: usize = 0; row < count; row += 2) {
    const length = (row & ~3) + 4;
    for (let column: usize = 0; column < length; column += 4) {
      const target = start + 8 * column;
      addProductsOfTwo(target, target + 8 * length, anchors + row * ROW_BYTES, anchors + column * ROW_BYTES);
    }
    start += 16 * length;
  }
}

/** Two rows by four at a time, so that each load serves several products. */
function addProductsOfTwo(upperSums: usize, lowerSums: usize, twoRows: usize, fourRows: usize): void {
  let upperA = splat(0);
  let upperB = upperA;
  let upperC = upperA;
  let upperD = upperA;
  let lowerA = upperA;
  let lowerB = upperA;
  let lowerC = upperA;
  let lowerD = upperA;
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const upper = v128.load(twoRows + at);
    const lower = v128.load(twoRows + at, ROW_BYTES);
    const a = v128.load(fourRows + at);
    upperA = mulAdd(upper, a, upperA);
    lowerA = mulAdd(lower, a, lowerA);
    const b = v128.load(fourRows + at, ROW_BYTES);
    upperB = mulAdd(upper, b, upperB);
    lowerB = mulAdd(lower, b, lowerB);
    const c = v128.load(fourRows + at, 2 * ROW_BYTES);
    upperC = mulAdd(upper, c, upperC);
    lowerC = mulAdd(lower, c, lowerC);
    const d = v128.load(fourRows + at, 3 * ROW_BYTES);
    upperD = mulAdd(upper, d, upperD);
    lowerD = mulAdd(lower, d, lowerD);
  }
  addTotals(upperSums, upperA, upperB);
  addTotals(upperSums + 16, upperC, upperD);
  addTotals(lowerSums, lowerA, lowerB);
  addTotals(lowerSums + 16, lowerC, lowerD);
}

/** `coefficients` is a constant, and then a float for each of the `count` rows. */
export function weighPaths(weights: usize, anchors: usize, count: usize, coefficients: usize): void {
  for (let line: usize = 0; line < ROW_BYTES; line += 4 * VECTOR_BYTES) {
    let first = entry(coefficients, 0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let row: usize = 0; row < count; row++) {
      const source = anchors + row * ROW_BYTES + line;
      const coefficient = entry(coefficients, 1 + row);
      first = mulAdd(coefficient, v128.load(source), first);
      second = mulAdd(coefficient, v128.load(source, 16), second);
      third = mulAdd(coefficient, v128.load(source, 32), third);
      fourth = mulAdd(coefficient, v128.load(source, 48), fourth);
    }
    v128.store(weights + line, first);
    v128.store(weights + line, second, 16);
    v128.store(weights + line, third, 32);
    v128.store(weights + line, fourth, 48);
  }
}
