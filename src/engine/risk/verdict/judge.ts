import { type Cell, cellKey } from '../../calibration/cell.ts';
import type { Estimate } from '../../math/statistics.ts';
import { familyOf, priceScaleOf, type Trade } from '../../products/trade.ts';
import type { MarkBands, Valuation, Verdict } from '../assessment.ts';
import { conversionOf } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { thresholdsFor } from '../policy/thresholds.ts';

/** A mark that equals an exact price must not fail on the last bits of either. */
export const ROUNDING = 1e-12;

export interface Judgement extends Pick<Valuation, 'low' | 'high' | 'passLow' | 'passHigh' | 'tolerance' | 'margin'> {
  /** Null where there is no mark. */
  verdict: Verdict | null;
  /** How far the mark lies outside the pass band, in price. */
  distance: number;
}

/** The position of the policy's reference cell among `cells`; null if it names none, or none of these. */
export function findReferenceCell({ referenceCell }: Policy, cells: readonly Cell[]): number | null {
  const position = referenceCell ? cells.findIndex((cell) => cellKey(cell) === cellKey(referenceCell)) : -1;
  return position < 0 ? null : position;
}

export function judgeRange(
  policy: Policy,
  trade: Trade,
  spot: number,
  { independent, low, high }: { independent: number; low: Estimate; high: Estimate },
): Judgement {
  const passLow = low.value - policy.standardErrors * low.standardError;
  const passHigh = high.value + policy.standardErrors * high.standardError;
  const limits = limitsOf(policy, trade, spot, independent);
  const band = { low: low.value, high: high.value, passLow, passHigh, ...limits };
  const { mark } = trade;
  return { ...band, ...(mark === null ? { verdict: null, distance: 0 } : judgeMark(mark, bandsOf(band))) };
}

export function bandsOf({
  low,
  high,
  passLow,
  passHigh,
  tolerance,
}: Omit<Judgement, 'verdict' | 'distance'>): MarkBands {
  return { low, high, passLow, passHigh, reviewLow: passLow - tolerance, reviewHigh: passHigh + tolerance };
}

/** `distance` is how far the mark lies outside the pass band, in price. */
export function judgeMark(mark: number, bands: MarkBands): { verdict: Verdict; distance: number } {
  const distance = Math.max(bands.passLow - mark, mark - bands.passHigh);
  const rounding = ROUNDING * Math.abs(mark);
  if (distance <= rounding) return { verdict: 'pass', distance: 0 };
  const isBreach = Math.max(bands.reviewLow - mark, mark - bands.reviewHigh) > rounding;
  return { verdict: isBreach ? 'breach' : 'review', distance };
}

export function limitsOf(
  policy: Policy,
  trade: Trade,
  spot: number,
  independent: number,
): Pick<Judgement, 'tolerance' | 'margin'> {
  return limitsOnScale(policy, trade, priceScaleOf(trade, spot), independent);
}

/** `scale` is the size of one unit, as `priceScaleOf` gives it. */
export function limitsOnScale(
  policy: Policy,
  trade: Pick<Trade, 'product' | 'desk' | 'currency' | 'quantity'>,
  scale: number,
  independent: number,
): Pick<Judgement, 'tolerance' | 'margin'> {
  const thresholds = thresholdsFor(policy, trade.product, trade.desk);
  const floor = thresholds.toleranceFloor * scale;
  const size = familyOf(trade) ? scale : Math.abs(independent);
  const moneyPerPrice = Math.abs(trade.quantity) * conversionOf(policy.currencies, trade.currency).rate;
  const limit = (fraction: number, amount: number | null): number =>
    Math.min(Math.max(fraction * size, floor), (amount ?? Number.POSITIVE_INFINITY) / moneyPerPrice);
  return {
    tolerance: limit(thresholds.tolerance, thresholds.toleranceAmount),
    margin: limit(thresholds.margin, thresholds.marginAmount),
  };
}
