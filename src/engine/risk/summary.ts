// Readings of an assessment that alerts, reports and screens share. The renderer loads this file, so it imports no numerics.
import { formatPercent, formatVolPoints } from '../../common/format.ts';
import type { GroupTotal, MarketChange, Verdict, VerdictCounts } from './assessment.ts';

export const VERDICTS_WORST_FIRST: (keyof VerdictCounts)[] = ['breach', 'unpriced', 'review', 'pass', 'unmarked'];

/** By verdict, and within one by the size of the money. */
export function worstFirst<Row extends { verdict: Verdict | null }>(
  rows: readonly Row[],
  moneyOf: (row: Row) => number | null | undefined,
): Row[] {
  const rank = ({ verdict }: Row): number => VERDICTS_WORST_FIRST.indexOf(verdict ?? 'unmarked');
  const size = (row: Row): number => Math.abs(moneyOf(row) ?? 0);
  return rows.toSorted((a, b) => rank(a) - rank(b) || size(b) - size(a));
}

/** The sums of a group that is wholly unpriced are not zeros, but unknown. */
export function hasPrices({ tradeCount, verdicts }: GroupTotal): boolean {
  return verdicts.unpriced < tradeCount;
}

export function describeMarketMove(change: MarketChange): string {
  const moves = `the spot moved ${formatPercent(change.spotMove, 1)}, the one-year vol ${formatVolPoints(change.volMove)}`;
  return `${moves}, and ${describeRegionChange(change)}`;
}

/** A price can jump for no better reason than that the fit gained or lost an expiry. */
function describeRegionChange({ expiriesEntered, expiriesLeft }: MarketChange): string {
  const listed = (expiries: string[], verb: string): string[] => {
    if (expiries.length === 0) return [];
    return [expiries.length === 1 ? `expiry ${expiries[0]} ${verb}` : `${expiries.length} expiries ${verb}`];
  };
  const events = [...listed(expiriesEntered, 'entered'), ...listed(expiriesLeft, 'left')];
  return `${events.join(' and ') || 'no expiry entered or left'} the region`;
}
