// Readings of an assessment that alerts, reports and screens share. The renderer loads this file, so keep its imports light.

import { formatPercent, formatVolPoints } from '../../common/format.ts';
import {
  type Cell,
  CORRELATION_SCENARIOS,
  type CorrelationKind,
  correlationVariedIn,
  EXACT_FUNCTIONAL,
  WING_SCENARIOS,
} from '../calibration/cell.ts';
import { median, sum } from '../math/statistics.ts';
import type {
  CheckKind,
  GroupTotal,
  MarketChange,
  Reserve,
  ReserveAmounts,
  TradeAssessment,
  Valuation,
  Verdict,
  VerdictCounts,
} from './assessment.ts';
import { conversionOf } from './policy/currencies.ts';
import type { Policy } from './policy/policy.ts';
import type { CellAdmission } from './verdict/admission.ts';

export { isPassedOver } from './pricing/passed-over.ts';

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

/**
 * The order of every list of marks: by verdict, then by the money outside the range, then by the difference. Marks that
 * have neither go by their value.
 */
export function rankMarks<
  Row extends Record<'outside' | 'difference', number | null> &
    Pick<TradeAssessment, 'verdict' | 'currency'> & { markedValue?: number | null },
>(rows: readonly Row[], currencies: Policy['currencies']): Row[] {
  const by = (money: 'outside' | 'difference') => (row: Row) =>
    (row[money] ?? row.markedValue ?? 0) * conversionOf(currencies, row.currency).rate;
  return worstFirst(worstFirst(rows, by('difference')), by('outside'));
}

/** Stands in for the independent price while a run is unfinished: the median of the admitted cells priced so far. */
export function provisionalPrice(prices: readonly (number | null)[], cells: readonly CellAdmission[]): number | null {
  const admitted = prices.filter((price, cell): price is number => price !== null && cells[cell]?.admitted);
  return admitted.length > 0 ? median(admitted) : null;
}

/** Its model is read off the market surface. */
export function isDerived({ functional }: Pick<Cell, 'functional'>): boolean {
  return functional === EXACT_FUNCTIONAL;
}

export function variesCorrelation(cell: Pick<Cell, 'scenario'>): boolean {
  return correlationVariedIn(cell) !== undefined;
}

/** The sums of a group that is wholly unpriced are not zeros, but unknown. */
export function hasPrices({ pricedCount }: GroupTotal): boolean {
  return pricedCount > 0;
}

export function checkKindOf({ state, verdict }: Pick<TradeAssessment, 'state' | 'verdict'>): CheckKind {
  if (state !== 'unpriced') return 'priced';
  return verdict === 'unpriced' ? 'unchecked' : 'external';
}

/** What its mark is held against: our own prices or, failing those, outside ones. */
export function judgedRangeOf({
  valuation,
  external,
}: Partial<Pick<TradeAssessment, 'valuation' | 'external'>>): Record<'price' | 'low' | 'high', number> | null {
  if (!valuation) return external?.range ?? null;
  return { price: valuation.independent.value, low: valuation.low, high: valuation.high };
}

/** Signed, in the trade's currency. Null where the mark or the quantity is not known. */
export function markedValueOf({ quantity, mark }: Pick<TradeAssessment, 'quantity' | 'mark'>): number | null {
  return quantity === null || mark === null ? null : quantity * mark;
}

/** The same without its sign: what is at stake in a mark. */
export function grossValueOf(trade: Pick<TradeAssessment, 'quantity' | 'mark'>): number | null {
  const value = markedValueOf(trade);
  return value === null ? null : Math.abs(value);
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

/** Model risk, price uncertainty and correlation together. */
export function wholeReserve(reserve: ReserveAmounts, method: keyof Reserve['priceUncertainty']): number {
  return reserve[method] + reserve.priceUncertainty[method] + reserve.correlation[method];
}

export const CORRELATION_NAMES: Record<CorrelationKind, string> = {
  underlyings: 'correlation',
  currency: 'correlation with the exchange rate',
};

/** What the correlations add to a range, in price. */
export function correlationWidthOf({ correlations, independent }: Valuation): number {
  const widths = correlations.map(({ prices }) => [prices.low, independent.value, prices.high]);
  return sum(widths.map((prices) => Math.max(...prices) - Math.min(...prices)));
}

/** The variants that a trade's range allows for. */
export function scenariosOf({ isBeyondQuotes, correlations }: Valuation): string[] {
  const own = CORRELATION_SCENARIOS.filter(({ kind }) => correlations.some((each) => each.kind === kind));
  return [...(isBeyondQuotes ? Object.keys(WING_SCENARIOS) : []), ...own.flatMap(({ low, high }) => [low, high])];
}

/** What says how the cells count for a trade: its underlying's, or that of its basket or quanto. */
export function marketOf<Market extends { underlying: string }>(
  { markets, joints }: Record<'markets' | 'joints', readonly Market[]>,
  { underlying, joint }: { underlying: string; joint: number | null },
): Market | undefined {
  return joint === null ? markets.find((market) => market.underlying === underlying) : joints[joint];
}
