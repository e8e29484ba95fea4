/** Local vol stays above this share of the at-the-money vol, and below the larger of the other two. */
const FLOOR_SHARE = 0.1;
const CAP_MULTIPLE = 6;
const LOWEST_CAP = 4;

function boundsOf(atmVol: number): [floor: number, cap: number] {
  return [FLOOR_SHARE * atmVol, Math.max(CAP_MULTIPLE * atmVol, LOWEST_CAP)];
}

/** Close to exp(value) between the bounds, which it nears smoothly, so that the search needs no constraints. */
export function boundedVol(value: number, atmVol: number): number {
  const [floor, cap] = boundsOf(atmVol);
  return Math.sqrt(floor * floor + 1 / (Math.exp(-2 * value) + 1 / (cap * cap - floor * floor)));
}

export function isNearBound(vol: number, atmVol: number): boolean {
  const [floor, cap] = boundsOf(atmVol);
  return vol < 2 * floor || vol > 0.9 * cap;
}
