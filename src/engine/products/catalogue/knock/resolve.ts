import { dateOfDayNumber } from '../../../market/dates.ts';
import type { Level } from '../../level.ts';
import { type KnownTrade, Unpriceable } from '../../resolution.ts';
import { findHit, type Hit } from '../../seasoning/barrier-hit.ts';
import { monitoringDays, monitoringToCome } from '../../seasoning/monitoring.ts';
import { struck } from '../../seasoning/past.ts';
import { maturesToday, type TradeTimeline, termOf } from '../../seasoning/timeline.ts';
import { BARRIERS_CROSSED, type KnockTerms, knocksOut } from './terms.ts';
import { type Knock, limitsOf } from './watch.ts';

/** What one unit pays for a hit. */
export interface HitPayment {
  /** As a message calls it. */
  name: 'rebate' | 'payout';
  amount: number;
  timing: 'maturity' | 'hit';
}

interface KnockState {
  hit: Hit | null;
  /** Null once it has been hit, or can no longer be. */
  watch: Omit<Knock, 'kind'> | null;
  /** The product's other levels, struck together with its barriers. */
  others: number[];
}

export function resolveKnock(
  terms: KnockTerms,
  timeline: TradeTimeline,
  payment: HitPayment,
  otherLevels: readonly Level[] = [],
): KnockState {
  const agreed = [...otherLevels, terms.barrier, ...(terms.upperBarrier ? [terms.upperBarrier] : [])];
  const { values, isForward } = struck(timeline, agreed, terms.startLevel);
  const others = values.slice(0, otherLevels.length);
  const [barrier, upperBarrier] = values.slice(otherLevels.length);
  if (terms.upperBarrier && upperBarrier <= barrier) throw new Unpriceable('invalid-trade', `${BARRIERS_CROSSED}.`);
  const direction = terms.barrierType.startsWith('up') ? 'up' : 'down';
  const barriers = { barrier, direction, ...(terms.upperBarrier && { upperBarrier }) } as const;
  const days = monitoringDays(timeline, terms);
  const paidAtHit = payment.amount > 0 && payment.timing === 'hit' ? payment.name : null;
  const hit = findHit(timeline, terms, { limits: limitsOf(barriers), days, paidAtHit });
  const monitoring = hit || maturesToday(timeline) ? null : monitoringToCome(timeline, terms, days, isForward);
  if (!monitoring || (monitoring.kind === 'times' && monitoring.times.length === 0))
    return { hit, watch: null, others };
  const knock = knocksOut(terms) ? 'out' : 'in';
  return { hit, watch: { ...barriers, knock, monitoring, ...termOf(timeline, isForward) }, others };
}

const EVENTS = { 'knocked-out': 'Knocked out', touched: 'Touched' };

/** A trade of which a hit has left nothing but its payment. */
export function endedByHit(
  timeline: TradeTimeline,
  state: keyof typeof EVENTS,
  { day }: Hit,
  { name, amount, timing }: HitPayment,
): KnownTrade {
  const event = day === null ? EVENTS[state] : `${EVENTS[state]} on ${dateOfDayNumber(day)}`;
  const leaving = (rest: string, due: number, payday: number): KnownTrade => ({
    status: 'known',
    state,
    message: `${event}: ${rest}.`,
    amount: due,
    paidInYears: timeline.yearsTo(payday),
  });
  if (amount === 0) return leaving('it is worth nothing', 0, timeline.today);
  if (timing === 'maturity') return leaving(`only the ${name} is left, due at maturity`, amount, timeline.maturity);
  if (day === timeline.today) return leaving(`the ${name} is due today`, amount, timeline.today);
  return leaving(`the ${name} was paid then, and nothing is left`, 0, timeline.today);
}
