import { formatCount, formatNumber } from '../../../common/format.ts';
import { tradingDaysBetween } from '../../market/calendar.ts';
import type { IsoDate } from '../../market/dates.ts';
import type { Estimate } from '../../math/statistics.ts';
import type { TradeAssessment } from '../assessment.ts';
import { comparableTerms } from '../changes.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { type AlertContext, type Finding, LISTED_SINGLY } from './rule.ts';

/** Of the trade's tolerance. A smaller move need not show in a mark that is rounded. */
const LEAST_MOVE = 0.5;

/** A mark that has not moved is stale whatever its date says, and is not reported again for that date. */
export function staleMarks(context: AlertContext): Finding[] {
  const unmoved = unmovedMarks(context);
  const reported = new Set(unmoved.map(({ trade }) => trade));
  const others = context.positions.filter(({ assessment }) => !reported.has(assessment));
  return [...unmoved, ...misdatedMarks(context, others)];
}

/** The move is counted from the mark's first day, so that many small ones add up. */
function unmovedMarks({ inputs: { date, policy, previous }, trades }: AlertContext): Finding[] {
  const earlier = new Map(previous?.trades.map((trade) => [trade.id, trade]));
  return trades.flatMap((trade): Finding[] => {
    const then = earlier.get(trade.id);
    const standing = then?.standingMark;
    if (!standing || standing.mark !== trade.mark || then.terms !== comparableTerms(trade)) return [];
    const judged = judgedPriceOf(trade);
    if (!judged) return [];
    const { value, standardError, tolerance } = judged;
    const move = Math.abs(value - standing.independent);
    const noise = policy.standardErrors * Math.hypot(standardError, standing.standardError);
    if (move <= LEAST_MOVE * tolerance + noise) return [];
    const dated = trade.markDate === null ? '' : ` It is dated ${trade.markDate}.`;
    const message =
      `The mark has stood at ${formatNumber(trade.mark)} since ${standing.since}, while the ${trade.valuation ? 'independent' : 'outside'} price went from ` +
      `${formatNumber(standing.independent)} to ${formatNumber(value)}; ask for a mark of ${date}.${dated}`;
    const shared = `have marks that have not moved while their independent prices have; ask for marks of ${date}.`;
    const stake = trade.quantity === null ? null : Math.abs(trade.quantity) * move;
    return [{ kind: 'stale-mark', severity: 'warning', trade, stake, message, shared, listedSingly: LISTED_SINGLY }];
  });
}

function judgedPriceOf({ valuation, external }: TradeAssessment): (Estimate & { tolerance: number }) | null {
  if (valuation) return { ...valuation.independent, tolerance: valuation.tolerance };
  const range = external?.range;
  return range ? { value: range.price, standardError: 0, tolerance: range.reviewHigh - range.high } : null;
}

function misdatedMarks({ inputs: { date, policy }, markets }: AlertContext, positions: readonly Position[]): Finding[] {
  return markets.flatMap((market) => {
    const holidays = new Set(market.plan.market.holidays);
    const misdated = positions.filter(
      (position) => position.market === market && position.trade.mark !== null && position.trade.markDate !== date,
    );
    return [...Map.groupBy(misdated, ({ trade }) => trade.markDate)].flatMap(([markDate, own]) => {
      if (markDate === null) return [];
      const age = tradingDaysBetween(markDate, date, holidays).length;
      const words = describeMarkDate(markDate, date, age, policy.alerts.markAge);
      return own.map(({ assessment: trade }) => ({ ...words, trade, stake: Math.abs(trade.check?.money ?? 0) }));
    });
  });
}

function describeMarkDate(
  markDate: IsoDate,
  date: IsoDate,
  age: number,
  oldest: number,
): Omit<Finding, 'trade' | 'stake'> {
  if (markDate > date) {
    const advice = `after the valuation date, ${date}; check that the marks and the market are of the same day.`;
    const message = `The mark is dated ${markDate}, ${advice}`;
    return { kind: 'mark-date', severity: 'warning', message, shared: `have marks dated ${advice}` };
  }
  if (age > oldest) {
    const message = `The mark of ${markDate} is ${formatCount(age, 'trading day')} old; ask for a mark of ${date}.`;
    const shared = `have marks more than ${formatCount(oldest, 'trading day')} old; ask for marks of ${date}.`;
    return { kind: 'stale-mark', severity: 'warning', message, shared };
  }
  const advice = `${markDate}, not ${date}; allow for the market’s move since then.`;
  const message = `The mark is of ${advice}`;
  return { kind: 'mark-date', severity: 'info', message, shared: `have marks of ${advice}` };
}
