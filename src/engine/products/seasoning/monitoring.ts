import { formatCount } from '../../../common/format.ts';
import type { IsoDate } from '../../market/dates.ts';
import type { Monitoring } from '../../payoff/paths.ts';
import { Unpriceable } from '../resolution.ts';
import type { Schedule } from '../schedule.ts';
import { startsLater, type TradeTimeline, timesToCome } from './timeline.ts';

export interface MonitoringTerms {
  monitoring: 'daily' | 'weekly' | 'monthly' | 'continuous' | 'at-expiry';
  /** Each of these replaces the one above. */
  fixings?: Schedule | null;
  fixingDates: IsoDate[] | null;
}

export function isWatchedEveryDay({ monitoring, fixings, fixingDates }: MonitoringTerms): boolean {
  return !fixingDates && !fixings && (monitoring === 'daily' || monitoring === 'continuous');
}

export function isContinuous(terms: MonitoringTerms): boolean {
  return isWatchedEveryDay(terms) && terms.monitoring === 'continuous';
}

/** The days after the start whose close counts. Where that is every day, only those up to today are listed. */
export function monitoringDays(timeline: TradeTimeline, terms: MonitoringTerms): number[] {
  if (isWatchedEveryDay(terms)) return timeline.tradingDays(timeline.start, timeline.today);
  const { monitoring, fixings, fixingDates } = terms;
  const schedule = fixings ?? (monitoring === 'weekly' || monitoring === 'monthly' ? monitoring : null);
  if (schedule === null && fixingDates === null) return [timeline.maturity];
  return [...new Set(timeline.daysOf(schedule ?? 1, fixingDates))];
}

/** `isForward` says whether the contract itself starts later. If not, a later start must be spelt out in the times. */
export function monitoringToCome(
  timeline: TradeTimeline,
  terms: MonitoringTerms,
  days: number[],
  isForward: boolean,
): Monitoring {
  if (!isWatchedEveryDay(terms)) return { kind: 'times', times: timesToCome(timeline, days) };
  if (isForward || !startsLater(timeline)) return { kind: isContinuous(terms) ? 'continuous' : 'daily' };
  if (isContinuous(terms)) {
    const message = 'Continuous monitoring from a later start_date is priced only with levels given as percentages.';
    throw new Unpriceable('unsupported', message);
  }
  return { kind: 'times', times: timeline.tradingDays(timeline.start - 1, timeline.maturity).map(timeline.yearsTo) };
}

export function monitoringText({ monitoring, fixings, fixingDates }: MonitoringTerms): string {
  const schedule = fixingDates?.length ?? fixings ?? monitoring;
  return typeof schedule === 'number' ? `on ${formatCount(schedule, 'date')}` : schedule.replace('at-', 'at ');
}
