// Writes the anchors and a cell's weights into the kernel's memory, as assembly/anchors.ts reads them.
import { type Arena, floatBits, kernel, ROW_BYTES } from '../batch/kernel.ts';
import { ANCHORS_A_DATE, type AnchorDate, anchorSpanOf } from './anchors.ts';

export interface PlannedAnchors {
  dates: AnchorDate[];
  underlyings: number;
  /** Of each date, the row of its underlying's paths. */
  rows: number[];
  /** Those that some contract is anchored to. A record names its own by its position here. */
  horizons: number[];
}

/** By position among the horizons, and then by row: a constant and the anchors' coefficients. */
export type Weighting = Float32Array[][];

/** For each record and row of weights: the weighted sums of the payoff and its three controls. */
export const WEIGHTED_SUMS = 4;

export interface AnchorRows {
  address: number;
  count: number;
  /** Fills them from the paths that were last walked. */
  pay(): void;
}

export function layOutAnchors(
  arena: Arena,
  { dates, underlyings, rows }: PlannedAnchors,
  pathRows: number,
): AnchorRows {
  const words = dates.flatMap(({ logGrowth, strikes, conditions }, date) => [
    rows[date] * ROW_BYTES,
    ...[logGrowth, ...strikes, ...conditions].map(floatBits),
  ]);
  const records = arena.copy(Int32Array.from(words));
  const count = dates.length * ANCHORS_A_DATE;
  const address = arena.reserve(count * ROW_BYTES);
  return { address, count, pay: () => kernel.payAnchors(records, dates.length, underlyings, pathRows, address) };
}

/** Returns what fills the rows at `weights` from the anchors' rows, horizon after horizon. */
export function layOutWeighting(
  arena: Arena,
  { horizons, underlyings }: PlannedAnchors,
  weighting: Weighting,
  anchors: AnchorRows,
  weights: number,
): () => void {
  const rows = weighting.flatMap((own, position) =>
    own.map((row) => ({
      ...anchorSpanOf(horizons[position], underlyings),
      coefficients: arena.copy(row),
    })),
  );
  return () => {
    anchors.pay();
    for (const [row, { first, count, coefficients }] of rows.entries()) {
      kernel.weighPaths(weights + row * ROW_BYTES, anchors.address + first * ROW_BYTES, count, coefficients);
    }
  };
}
