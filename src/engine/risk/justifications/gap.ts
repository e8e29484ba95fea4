import type { Position } from '../verdict/assess-trade.ts';

/** A mark that does not pass, and the nearer end of its range. */
export interface Gap {
  mark: number;
  end: number;
  /** Such as "the top of the range". */
  endName: string;
}

/** Null for a mark that passes, and where there is none. */
export function gapOf({ assessment: { verdict, mark }, valuation: { low, high } }: Position): Gap | null {
  if (mark === null || verdict === 'pass') return null;
  if (low === high) return { mark, end: low, endName: 'the price' };
  return mark > high
    ? { mark, end: high, endName: 'the top of the range' }
    : { mark, end: low, endName: 'the bottom of the range' };
}
