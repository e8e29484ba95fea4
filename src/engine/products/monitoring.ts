import type { IsoDate } from '../market/dates.ts';
import type { Monitoring } from './contract.ts';
import { type Life, startsLater, timesToCome } from './life.ts';
import { Unpriceable } from './resolution.ts';

export interface MonitoringTerms {
  monitoring: 'daily' | 'weekly' | 'monthly' | 'continuous' | 'at-expiry';
  fixingDates: IsoDate[] | null;
}

export function isWatchedEveryDay({ monitoring, fixingDates }: MonitoringTerms): boolean {
  return fixingDates === null && (monitoring === 'daily' || monitoring === 'continuous');
}

export function isContinuous({ monitoring, fixingDates }: MonitoringTerms): boolean {
  return fixingDates === null && monitoring === 'continuous';
}

/** The days after the start whose close counts. Where that is every day, only those up to today are listed. */
export function monitoringDays(life: Life, terms: MonitoringTerms): number[] {
  if (isWatchedEveryDay(terms)) return life.tradingDays(life.start, life.today);
  const { monitoring, fixingDates } = terms;
  return [...new Set(life.daysOf(monitoring === 'weekly' || monitoring === 'monthly' ? monitoring : 1, fixingDates))];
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

export function monitoringText({ monitoring, fixingDates }: MonitoringTerms): string {
  return fixingDates ? `on ${fixingDates.length} dates` : monitoring.replace('-', ' ');
}
