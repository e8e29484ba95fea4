export const OUTSIDE_BASKET_GRID = 'It is not among the cells that the policy prices a basket in.';
export const NO_SUCH_CORRELATION = 'These trades have no such correlation.';

/** A cell that was never meant to price a group has not failed. */
export function isPassedOver({ reason }: { ok: true; reason?: undefined } | { reason: string | null }): boolean {
  return reason === OUTSIDE_BASKET_GRID || reason === NO_SUCH_CORRELATION;
}
