// Runs a book's payoffs, which ../plan/assemble.ts has turned into one list of operations on rows.
import { addMoments, addSums, addWeightedSums, chooseShifts, MOMENTS_BYTES } from './moments';
import {
  addClipped,
  choose,
  chooseInTurn,
  clip,
  combine,
  divideRows,
  exponentiate,
  firstReached,
  logarithm,
  multiplyRows,
  Reduction,
  ramp,
  reduceRows,
  root,
  squaredMove,
  tent,
} from './operations';
import { fillRow, ROW_BYTES } from './row';

/** As OPERATIONS in payoff/expressions.ts. */
enum Operation {
  Constant,
  Add,
  Multiply,
  Divide,
  Maximum,
  Minimum,
  Exponentiate,
  Combine,
  Ramp,
  Tent,
  Clip,
  AddClipped,
  Choose,
  FirstReached,
  Logarithm,
  Root,
  SquaredMove,
  Record,
  ChooseInTurn,
}

@unmanaged
class Instruction {
  operation: Operation;
  /** Byte offsets of rows; `second` is that of a list where the operation takes one. */
  target: usize;
  first: usize;
  second: usize;
  third: usize;
  /** The operation's own numbers, in the order of its parameters. */
  p: f32;
  q: f32;
  r: f32;
}

const SUMS_BYTES: usize = 32;

let weightRows: usize = 0;
let rowsAHorizon: usize = 0;
let nextWeightedSums: usize = 0;

/** For the next run: each Record also adds to `sums`, under each of its horizon's `count` rows of `weights`. */
export function setWeights(weights: usize, count: usize, sums: usize): void {
  weightRows = weights;
  rowsAHorizon = count;
  nextWeightedSums = sums;
}

/** Each Record adds its four rows to the next set of `moments`. */
export function runProgram(
  program: usize,
  count: usize,
  lists: usize,
  rows: usize,
  moments: usize,
  isFirstBlock: bool,
): void {
  let nextMoments = moments;
  for (let index: usize = 0; index < count; index++) {
    const instruction = changetype<Instruction>(program + index * offsetof<Instruction>());
    if (instruction.operation === Operation.Record) {
      record(instruction, rows, nextMoments, isFirstBlock);
      nextMoments += MOMENTS_BYTES;
    } else {
      execute(instruction, lists, rows);
    }
  }
}

/** Each Record adds its four rows to the next four of `sums`, without their products. */
export function sumProgram(program: usize, count: usize, lists: usize, rows: usize, sums: usize): void {
  let nextSums = sums;
  for (let index: usize = 0; index < count; index++) {
    const instruction = changetype<Instruction>(program + index * offsetof<Instruction>());
    if (instruction.operation === Operation.Record) {
      const payoff = rows + instruction.target;
      addSums(nextSums, payoff, rows + instruction.first, rows + instruction.second, rows + instruction.third);
      weigh(instruction, rows);
      nextSums += SUMS_BYTES;
    } else {
      execute(instruction, lists, rows);
    }
  }
}

function record(instruction: Instruction, rows: usize, moments: usize, isFirstBlock: bool): void {
  const payoff = rows + instruction.target;
  const first = rows + instruction.first;
  const second = rows + instruction.second;
  const third = rows + instruction.third;
  if (isFirstBlock) chooseShifts(moments, payoff, first, second, third);
  addMoments(moments, payoff, first, second, third);
  weigh(instruction, rows);
}

function weigh(instruction: Instruction, rows: usize): void {
  const payoff = rows + instruction.target;
  const first = rows + instruction.first;
  const second = rows + instruction.second;
  const third = rows + instruction.third;
  const weights = weightRows + <usize>instruction.p * rowsAHorizon * ROW_BYTES;
  for (let row: usize = 0; row < rowsAHorizon; row++) {
    addWeightedSums(nextWeightedSums, weights + row * ROW_BYTES, payoff, first, second, third);
    nextWeightedSums += SUMS_BYTES;
  }
}

function execute(instruction: Instruction, lists: usize, rows: usize): void {
  const target = rows + instruction.target;
  const first = rows + instruction.first;
  const second = rows + instruction.second;
  const list = lists + instruction.second;
  switch (instruction.operation) {
    case Operation.Constant:
      fillRow(target, instruction.p);
      break;
    case Operation.Add:
      reduceRows(target, rows, list, Reduction.Sum);
      break;
    case Operation.Multiply:
      multiplyRows(target, first, second);
      break;
    case Operation.Divide:
      divideRows(target, first, second);
      break;
    case Operation.Maximum:
      reduceRows(target, rows, list, Reduction.Maximum);
      break;
    case Operation.Minimum:
      reduceRows(target, rows, list, Reduction.Minimum);
      break;
    case Operation.Exponentiate:
      exponentiate(target, first, instruction.p, instruction.q);
      break;
    case Operation.Combine:
      combine(target, first, second, instruction.p, instruction.q, instruction.r);
      break;
    case Operation.Ramp:
      ramp(target, first, instruction.p, instruction.q);
      break;
    case Operation.Tent:
      tent(target, first, instruction.p, instruction.q);
      break;
    case Operation.Clip:
      clip(target, first, instruction.p, instruction.q, instruction.r);
      break;
    case Operation.AddClipped:
      addClipped(target, first, second, instruction.p, instruction.q, instruction.r);
      break;
    case Operation.Choose:
      choose(target, first, second, rows + instruction.third, instruction.p, instruction.q);
      break;
    case Operation.ChooseInTurn:
      chooseInTurn(target, rows, list, instruction.p, instruction.q);
      break;
    case Operation.FirstReached:
      firstReached(target, first, rows, list, instruction.p, instruction.q);
      break;
    case Operation.Logarithm:
      logarithm(target, first, instruction.p, instruction.q);
      break;
    case Operation.Root:
      root(target, first, instruction.p, instruction.q);
      break;
    case Operation.SquaredMove:
      squaredMove(target, first, second);
      break;
    default:
      unreachable();
  }
}
