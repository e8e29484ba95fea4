import { type Expression, type Expressions, OPERATIONS, type Row } from '../../payoff/expressions.ts';
import { rowsATrack } from '../../payoff/levels.ts';
import { floatBits, ROW_BYTES } from '../batch/kernel.ts';

/** Expressions in the form that assembly/program.ts runs. */
export interface Program {
  instructions: Int32Array;
  /** What does not fit in an instruction. */
  lists: Int32Array;
  /** The rows it needs, those of the paths first. */
  rowCount: number;
  recordCount: number;
  /** By record: its position among the plan's horizons. */
  recordHorizons: number[];
  /** It reads the highs or lows between dates. */
  needsBridge: boolean;
  /** By date: 1 where it reads a close. */
  readDates: Uint8Array;
}

export const INSTRUCTION_WORDS = 8;
const NEVER = -1;
const REDUCTIONS: readonly Expression['operation'][] = ['add', 'maximum', 'minimum'];

/** Drops what no record depends on, and reuses a row's memory after its last use, so that the work stays in the cache. */
export function assemble(expressions: Expressions, dates: number): Program {
  const { pathRows } = expressions;
  const all = mergeReductions(expressions);
  const lastUses = findLastUses(all, pathRows);
  const offsets = Int32Array.from(lastUses, (_, row) => (row < pathRows ? row * ROW_BYTES : 0));
  const instructions = new Int32Array(all.length * INSTRUCTION_WORDS);
  const lists: number[] = [];
  const free: number[] = [];
  let rowCount = pathRows;
  let length = 0;
  for (const [index, expression] of all.entries()) {
    const row = pathRows + index;
    const isRecord = expression.operation === 'record';
    if (!isRecord && lastUses[row] === NEVER) continue;
    for (const operand of expression.operands) {
      if (operand < pathRows || lastUses[operand] !== row) continue;
      free.push(offsets[operand]);
      lastUses[operand] = NEVER;
    }
    if (!isRecord) offsets[row] = free.pop() ?? ROW_BYTES * rowCount++;
    instructions.set(encode(expression, row, offsets, lists), length);
    length += INSTRUCTION_WORDS;
  }
  const records = all.filter(({ operation }) => operation === 'record');
  const readDates = new Uint8Array(dates);
  for (let row = 0; row < pathRows; row++) if (lastUses[row] !== NEVER) readDates[row % dates] = 1;
  return {
    readDates,
    instructions: instructions.slice(0, length),
    lists: Int32Array.from(lists),
    rowCount,
    recordCount: records.length,
    recordHorizons: records.map(({ numbers }) => numbers[0]),
    needsBridge: lastUses.subarray(0, pathRows).some((use, row) => use !== NEVER && row % rowsATrack(dates) >= dates),
  };
}

/**
 * A reduction takes in the reductions that only it uses, and so does a choice at one level. A sum does so only on its left,
 * which keeps its order and its bits.
 */
function mergeReductions({ all, pathRows }: Expressions): Expression[] {
  const uses = new Int32Array(pathRows + all.length);
  for (const { operands } of all) for (const operand of operands) uses[operand]++;
  const merged: Expression[] = [];
  for (const expression of all) {
    const { operation, operands } = expression;
    const termsOf = (row: Row): Row[] => {
      const inner = row < pathRows ? null : merged[row - pathRows];
      // The inner reduction is now dead, so its list can be taken over.
      return inner?.operation === operation && uses[row] === 1 ? inner.operands : [row];
    };
    if (REDUCTIONS.includes(operation)) {
      const terms = termsOf(operands[0]);
      for (const term of operation === 'add' ? [operands[1]] : termsOf(operands[1])) terms.push(term);
      merged.push({ ...expression, operands: terms });
    } else if (operation === 'choose') {
      const [tested, reached, otherwise] = operands;
      const inner = otherwise >= pathRows && uses[otherwise] === 1 ? merged[otherwise - pathRows] : null;
      merged.push(inner && isSameChoice(inner, expression) ? inTurn(inner, tested, reached) : expression);
    } else {
      merged.push(expression);
    }
  }
  return merged;
}

function isSameChoice(inner: Expression, { numbers: [side, level] }: Expression): boolean {
  const isChoice = inner.operation === 'choose' || inner.operation === 'chooseInTurn';
  return isChoice && inner.numbers[0] === side && inner.numbers[1] === level;
}

/** Its operands are the row to start from, and then pairs of a row to test and one to take. The last to pass wins. */
function inTurn({ operation, operands, numbers }: Expression, tested: Row, reached: Row): Expression {
  const earlier = operation === 'choose' ? [operands[2], operands[0], operands[1]] : operands;
  return { operation: 'chooseInTurn', operands: [...earlier, tested, reached], numbers };
}

function findLastUses(all: readonly Expression[], pathRows: number): Int32Array {
  const lastUses = new Int32Array(pathRows + all.length).fill(NEVER);
  for (let row = lastUses.length - 1; row >= pathRows; row--) {
    const { operation, operands } = all[row - pathRows];
    if (operation !== 'record' && lastUses[row] === NEVER) continue;
    for (const operand of operands) lastUses[operand] = Math.max(lastUses[operand], row);
  }
  return lastUses;
}

function encode(
  { operation, operands, numbers }: Expression,
  row: Row,
  offsets: Int32Array,
  lists: number[],
): number[] {
  const code = OPERATIONS.indexOf(operation);
  const sources = operands.map((operand) => offsets[operand]);
  const words = numbers.map(floatBits);
  if (operation === 'record') return [code, ...sources, ...words];
  const listOffset = 4 * lists.length;
  if (REDUCTIONS.includes(operation) || operation === 'chooseInTurn') {
    lists.push(sources.length);
    for (const source of sources) lists.push(source);
    return [code, offsets[row], 0, listOffset, 0, ...words];
  }
  if (operation === 'firstReached') {
    const [origin, ...running] = sources;
    const [side, level, ...amounts] = words;
    lists.push(running.length);
    for (const [index, source] of running.entries()) lists.push(source, amounts[index]);
    return [code, offsets[row], origin, listOffset, 0, side, level];
  }
  return [code, offsets[row], sources[0] ?? 0, sources[1] ?? 0, sources[2] ?? 0, ...words];
}
