export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

const TABLE_END = 16;
const NODES_PER_UNIT = 8;
const TABLE_TERMS = 12;
const STEPPING_TERMS = 24;
const FRACTION_TERMS = 12;
const TAYLOR_TABLE = tabulateMillsRatio();

export function normalPdf(x: number): number {
  return Math.exp((-x * x) / 2) / SQRT_TWO_PI;
}

/** Keeps its relative accuracy far into the lower tail. */
export function normalCdf(x: number): number {
  const tail = normalPdf(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** R(x) = (1 - N(x)) / n(x), from Taylor series about tabulated points (Marsaglia 2004). */
export function millsRatio(x: number): number {
  if (x < 0) return 1 / normalPdf(x) - millsRatio(-x);
  if (!(x < TABLE_END)) return millsRatioByContinuedFraction(x);
  const node = (x * NODES_PER_UNIT + 0.5) | 0;
  const offset = x - node / NODES_PER_UNIT;
  let value = 0;
  for (let term = TABLE_TERMS - 1; term >= 0; term--) value = value * offset + TAYLOR_TABLE[node * TABLE_TERMS + term];
  return value;
}

function millsRatioByContinuedFraction(x: number): number {
  let denominator = x;
  for (let term = FRACTION_TERMS; term > 0; term--) denominator = x + term / denominator;
  return 1 / denominator;
}

/** Solves R' = x R - 1 toward zero, the direction in which rounding errors shrink. */
function tabulateMillsRatio(): Float64Array {
  const lastNode = TABLE_END * NODES_PER_UNIT;
  const table = new Float64Array((lastNode + 1) * TABLE_TERMS);
  let ratio = millsRatioByContinuedFraction(TABLE_END);
  for (let node = lastNode; node >= 0; node--) {
    const x = node / NODES_PER_UNIT;
    const series = [ratio, x * ratio - 1];
    for (let term = 2; term < STEPPING_TERMS; term++) series.push((x * series[term - 1] + series[term - 2]) / term);
    table.set(series.slice(0, TABLE_TERMS), node * TABLE_TERMS);
    ratio = series.reduceRight((value, coefficient) => coefficient - value / NODES_PER_UNIT, 0);
  }
  return table;
}

/** The inverse of `normalCdf`, by bisection. At a probability of 0 or 1 it stops at 40 deviations. */
export function normalQuantile(probability: number): number {
  let [low, high] = [-40, 40];
  while (high - low > 1e-14 * Math.max(high, -low, 1)) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) <= probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
