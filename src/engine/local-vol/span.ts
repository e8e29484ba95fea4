// The forward equation from one expiry to the next, as a function of the local vols at the knots, with its derivatives.
import { advance, DOWN_RATES, DUST, OVERSHOOT, STAGE, timeValuesOf, UP_RATES } from './forward-equation.ts';
import type { PeriodLayout } from './knots.ts';
import { NODE_COUNT, NODE_LOG_STRIKES, NODE_STRIKES, nextTime, type StrikeStencil } from './mesh.ts';

/** The derivatives leave out the nodes whose time value is below this, unless a quote lies there. */
const SMALLEST_TIME_VALUE = 1e-11;
const MARGIN_NODES = 6;

interface SpanPeriod {
  level: number;
  /** For each node, the knot below it and the weight of the knot above. */
  knots: Int32Array;
  weights: Float64Array;
  /** Of the last `run`, at each node. The vols are before the level, and the variances after it. */
  vols: Float64Array;
  variances: Float64Array;
}

interface Step {
  period: SpanPeriod;
  length: number;
  /** The probabilities of the last `run`, after the step's first stage and at its end. */
  stage: Float64Array;
  masses: Float64Array;
}

export class Span {
  private readonly start: Float64Array;
  private readonly knotCount: number;
  private readonly periods: SpanPeriod[] = [];
  private readonly steps: Step[] = [];
  /** By node and then by knot. */
  private readonly derivatives: Float64Array;
  private readonly eliminated: Float64Array;
  private readonly fromAbove = new Float64Array(NODE_COUNT);

  constructor(masses: Float64Array, from: number, layouts: readonly PeriodLayout[]) {
    this.start = masses;
    this.knotCount = layouts[0].logStrikes.length;
    this.derivatives = new Float64Array(NODE_COUNT * this.knotCount);
    this.eliminated = new Float64Array(NODE_COUNT * this.knotCount);
    let years = from;
    for (const { until, logStrikes, level } of layouts) {
      const period = periodOn(logStrikes, level);
      this.periods.push(period);
      for (const start = years; years < until; ) {
        const next = nextTime(years, start, until);
        this.steps.push({
          period,
          length: next - years,
          stage: new Float64Array(NODE_COUNT),
          masses: new Float64Array(NODE_COUNT),
        });
        years = next;
      }
    }
  }

  /** The probabilities at the span's end. The next run overwrites them. */
  run(knotVols: readonly number[]): Float64Array {
    for (const { level, knots, weights, vols, variances } of this.periods) {
      for (let node = 0; node < NODE_COUNT; node++) {
        const below = knotVols[knots[node]];
        vols[node] = below + weights[node] * (knotVols[knots[node] + 1] - below);
        variances[node] = (level * vols[node]) ** 2;
      }
    }
    let before = this.start;
    for (const { period, length, stage, masses } of this.steps) {
      masses.set(before);
      advance(masses, period.variances, length, stage);
      before = masses;
    }
    return before;
  }

  /** The derivatives of the last run's prices in the knots' vols, by stencil and then by knot. */
  differentiate(stencils: readonly StrikeStencil[]): Float64Array {
    const { derivatives, knotCount } = this;
    const timeValues = timeValuesOf(this.steps[this.steps.length - 1].masses);
    let first = timeValues.findIndex((value) => value > SMALLEST_TIME_VALUE);
    let last = timeValues.findLastIndex((value) => value > SMALLEST_TIME_VALUE);
    for (const { node } of stencils) {
      first = Math.min(first, node - MARGIN_NODES);
      last = Math.max(last, node + MARGIN_NODES);
    }
    derivatives.fill(0);
    this.eliminated.fill(0);
    const range = [Math.max(first, 1), Math.min(last, NODE_COUNT - 2)] as const;
    for (const step of this.steps) {
      this.solveStage(step, step.stage, OVERSHOOT, ...range);
      this.solveStage(step, step.masses, 1, ...range);
    }
    const rows = new Float64Array(stencils.length * knotCount);
    for (let row = 0; row < stencils.length; row++) {
      const { node, below, at, above } = stencils[row];
      for (let knot = 0, cell = node * knotCount; knot < knotCount; knot++, cell++) {
        rows[row * knotCount + knot] =
          below * derivatives[cell - knotCount] + at * derivatives[cell] + above * derivatives[cell + knotCount];
      }
    }
    return rows;
  }

  /**
   * The derivatives obey the prices' own equation, with a source where the variance changes. This takes one implicit
   * stage of it for all knots at once, and moves the derivatives `reach` times as far as the stage went.
   */
  private solveStage({ period, length }: Step, masses: Float64Array, reach: number, first: number, last: number): void {
    const { derivatives, eliminated, fromAbove, knotCount } = this;
    const { knots, weights, vols, variances } = period;
    const dust = DUST;
    fromAbove[first - 1] = 0;
    for (let node = first; node <= last; node++) {
      const up = STAGE * length * variances[node] * UP_RATES[node];
      const down = STAGE * length * variances[node] * DOWN_RATES[node];
      const pivot = 1 / (1 + up + down * (1 - fromAbove[node - 1]));
      fromAbove[node] = up * pivot;
      const fromBelow = down * pivot;
      const row = node * knotCount;
      for (let cell = row; cell < row + knotCount; cell++) {
        eliminated[cell] = pivot * derivatives[cell] + fromBelow * eliminated[cell - knotCount] + dust;
      }
      const source = (2 * up * pivot * (NODE_STRIKES[node + 1] - NODE_STRIKES[node]) * masses[node]) / vols[node];
      eliminated[row + knots[node]] += (1 - weights[node]) * source;
      eliminated[row + knots[node] + 1] += weights[node] * source;
    }
    for (let node = last; node >= first; node--) {
      const share = fromAbove[node];
      for (let cell = node * knotCount, end = cell + knotCount; cell < end; cell++) {
        const value = eliminated[cell] + share * eliminated[cell + knotCount];
        eliminated[cell] = value;
        derivatives[cell] += reach * (value - derivatives[cell]);
      }
    }
  }
}

/** At least two knots. */
function periodOn(logStrikes: readonly number[], level: number): SpanPeriod {
  const knots = new Int32Array(NODE_COUNT);
  const weights = new Float64Array(NODE_COUNT);
  for (let node = 0, knot = 0; node < NODE_COUNT; node++) {
    while (knot < logStrikes.length - 2 && logStrikes[knot + 1] <= NODE_LOG_STRIKES[node]) knot++;
    const weight = (NODE_LOG_STRIKES[node] - logStrikes[knot]) / (logStrikes[knot + 1] - logStrikes[knot]);
    knots[node] = knot;
    weights[node] = Math.min(Math.max(weight, 0), 1);
  }
  return { level, knots, weights, vols: new Float64Array(NODE_COUNT), variances: new Float64Array(NODE_COUNT) };
}
