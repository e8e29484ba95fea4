import { formatCount } from '../../common/format.ts';
import type { IsoDate } from '../market/dates.ts';
import type { Monitoring } from '../payoff/paths.ts';
import { type Life, startsLater, timesToCome } from './life.ts';
import { Unpriceable } from './resolution.ts';
import type { Schedule } from './schedule.ts';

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
export function monitoringDays(life: Life, terms: MonitoringTerms): number[] {
  if (isWatchedEveryDay(terms)) return life.tradingDays(life.start, life.today);
  const { monitoring, fixings, fixingDates } = terms;
  const schedule = fixings ?? (monitoring === 'weekly' || monitoring === 'monthly' ? monitoring : 1);
  return [...new Set(life.daysOf(schedule, fixingDates))];
}

/** `isForward` says whether the contract itself starts later. If not, a later start must be spelt out in the times. */
export function monitoringToCome(life: Life, terms: MonitoringTerms, days: number[], isForward: boolean): Monitoring {
  if (!isWatchedEveryDay(terms)) return { kind: 'times', times: timesToCome(life, days) };
  if (isForward || !startsLater(life)) return { kind: isContinuous(terms) ? 'continuous' : 'daily' };
  if (isContinuous(terms)) {
    const message = 'Continuous monitoring from a later start_date is priced only with levels given as percentages.';
    throw new Unpriceable('unsupported', message);
  }
  return { kind: 'times', times: life.tradingDays(life.start - 1, life.maturity).map(life.yearsTo) };
}

export function monitoringText({ monitoring, fixings, fixingDates }: MonitoringTerms): string {
  const schedule = fixingDates?.length ?? fixings ?? monitoring;
  return typeof schedule === 'number' ? `on ${formatCount(schedule, 'date')}` : schedule.replace('at-', 'at ');
}
