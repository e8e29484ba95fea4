// Payoffs are written as expressions on rows, a row being one number for each path. What several contracts have in
// common is built once, and only what a price depends on is run.
import { remembered } from '../../common/remembered.ts';

/** A row of the paths themselves, or a later one computed from them. */
export type Row = number;

/** Whether a level is reached from below (1) or from above (-1). */
export type Side = 1 | -1;

/** In the order of assembly/program.ts. */
export const OPERATIONS = [
  'constant',
  'add',
  'multiply',
  'divide',
  'maximum',
  'minimum',
  'exponentiate',
  'combine',
  'ramp',
  'tent',
  'clip',
  'addClipped',
  'choose',
  'firstReached',
  'logarithm',
  'root',
  'squaredMove',
  'record',
  'chooseInTurn',
] as const;
type RowOperation = (typeof OPERATIONS)[number];

export interface Expression {
  operation: RowOperation;
  operands: Row[];
  numbers: readonly number[];
}

export interface Bounds {
  floor: number | null;
  cap: number | null;
}

const NO_NUMBERS: readonly number[] = [];
/** Two rows and an operation fit in one exact key. */
const MOST_ROWS = 2 ** 24;

export class Expressions {
  /** The row of expression `index` is `pathRows + index`. An expression uses only earlier rows. */
  readonly all: Expression[] = [];
  readonly pathRows: number;
  private readonly shared = new Map<number, Row>();
  private readonly constants = new Map<number, Row>();

  constructor(pathRows: number) {
    this.pathRows = pathRows;
  }

  constant(value: number): Row {
    return remembered(this.constants, value, () => this.append('constant', [], [value]));
  }

  add(left: Row, right: Row): Row {
    return this.binary('add', left, right);
  }

  multiply(left: Row, right: Row): Row {
    return this.binary('multiply', left, right);
  }

  divide(left: Row, right: Row): Row {
    return this.binary('divide', left, right);
  }

  /** The larger on side 1, the smaller on side -1. */
  extreme(side: Side, left: Row, right: Row): Row {
    return left === right ? left : this.binary(side === 1 ? 'maximum' : 'minimum', left, right);
  }

  /** exp(factor x row + offset) */
  exp(row: Row, factor = 1, offset = 0): Row {
    return this.append('exponentiate', [row], [factor, offset]);
  }

  /** ln(slope x row + offset), which must be above zero. */
  log(row: Row, slope = 1, offset = 0): Row {
    return this.append('logarithm', [row], [slope, offset]);
  }

  /** The square root of `ramp`. */
  root(row: Row, slope = 1, offset = 0): Row {
    return this.append('root', [row], [slope, offset]);
  }

  /** (to - from)^2 */
  squaredMove(from: Row, to: Row): Row {
    return this.binary('squaredMove', from, to);
  }

  shift(row: Row, offset: number): Row {
    return offset === 0 ? row : this.clip(row, offset, { floor: null, cap: null });
  }

  combine(leftWeight: number, left: Row, rightWeight: number, right: Row, offset = 0): Row {
    return this.append('combine', [left, right], [leftWeight, rightWeight, offset]);
  }

  /** max(slope x row + offset, 0) */
  ramp(row: Row, slope = 1, offset = 0): Row {
    return this.append('ramp', [row], [slope, offset]);
  }

  /** max(halfWidth - |row - centre|, 0) */
  tent(row: Row, centre: number, halfWidth: number): Row {
    return this.append('tent', [row], [centre, halfWidth]);
  }

  /** row + offset, kept within the bounds. */
  clip(row: Row, offset: number, { floor, cap }: Bounds): Row {
    return this.append('clip', [row], [offset, floor ?? -Infinity, cap ?? Infinity]);
  }

  addClipped(total: Row, row: Row, offset: number, { floor, cap }: Bounds): Row {
    return this.append('addClipped', [total, row], [offset, floor ?? -Infinity, cap ?? Infinity]);
  }

  /** `reached` on the paths where `tested` is at or beyond the level, and `otherwise` on the rest. */
  choose(tested: Row, side: Side, level: number, reached: Row, otherwise: Row): Row {
    return this.append('choose', [tested, reached, otherwise], [side, level]);
  }

  /** The amount that goes with the first of some running extremes to be `level` or further from `origin`; else 0. */
  firstReached(origin: Row, side: Side, level: number, running: readonly Row[], amounts: readonly number[]): Row {
    return this.append('firstReached', [origin, ...running], [side, level, ...amounts]);
  }

  /**
   * Asks for the moments of a payoff and up to three controls, and where paths are weighted for their sums under the
   * set of weights with this number. Records are numbered in the order of these calls.
   */
  record(payoff: Row, controls: readonly Row[], weights: number): void {
    const [first = payoff, second = payoff, third = payoff] = controls;
    this.append('record', [payoff, first, second, third], [weights]);
  }

  private binary(operation: RowOperation, left: Row, right: Row): Row {
    const key = (OPERATIONS.indexOf(operation) * MOST_ROWS + left) * MOST_ROWS + right;
    return remembered(this.shared, key, () => this.append(operation, [left, right], NO_NUMBERS));
  }

  private append(operation: RowOperation, operands: Row[], numbers: readonly number[]): Row {
    const row = this.pathRows + this.all.push({ operation, operands, numbers }) - 1;
    if (row >= MOST_ROWS) throw new RangeError('The book is too large to simulate at once.');
    return row;
  }
}
