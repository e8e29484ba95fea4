import type { LocalVolGrid } from './grid.ts';

/** The local vol under which implied vols are higher by about `shift`. */
export function shiftLocalVol({ periods }: LocalVolGrid, shift: number): LocalVolGrid {
  return { periods: periods.map((period) => ({ ...period, vols: period.vols.map((vol) => vol + shift) })) };
}
