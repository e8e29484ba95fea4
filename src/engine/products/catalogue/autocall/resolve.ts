import { dateOfDayNumber } from '../../../market/dates.ts';
import { figureText, percentText } from '../../level.ts';
import type { ProductResolution } from '../../product.ts';
import { type KnownTrade, type Payment, type ScheduleLine, Unpriceable } from '../../resolution.ts';
import { monitoringDays, monitoringToCome } from '../../seasoning/monitoring.ts';
import { inform, type TradeTimeline, termOf, warn } from '../../seasoning/timeline.ts';
import type { NoteContract } from './contract.ts';
import { isKnockedIn, type KnockInWatch } from './knock-in.ts';
import { type NotePast, type PastObservation, pastOf } from './past.ts';
import { type TermSheet, termSheetOf } from './term-sheet.ts';
import type { NoteTerms } from './terms.ts';

/** No note is worth this multiple of its notional. */
const LARGEST_MARK = 3;

export function resolveNote(terms: NoteTerms, timeline: TradeTimeline): ProductResolution<NoteContract> {
  if (terms.issuerCall) {
    const message =
      'issuer_call is yes: a note that its issuer may choose to repay needs an early-exercise rule, which is not priced.';
    throw new Unpriceable('unsupported', message);
  }
  doubtMark(timeline);
  const sheet = termSheetOf(terms, timeline);
  const past = pastOf(terms, sheet, timeline);
  const schedule = scheduleOf(sheet, past);
  const last = past.observations.at(-1);
  const isOver = last && (last.outcome === 'called' || past.observations.length === sheet.observations.length);
  if (isOver) return { ...ended(terms, sheet, past, last, timeline), schedule };
  const watch = watchOf(terms, sheet, timeline);
  const knockedIn = watch !== null && isKnockedIn(watch, timeline);
  const toCome = sheet.observations.slice(past.observations.length);
  const maturity = timeline.yearsTo(toCome[toCome.length - 1].day);
  const due = couponsDue(terms, past, timeline);
  const contract: NoteContract = {
    kind: 'autocall',
    ...termOf(timeline, sheet.isForward),
    maturity,
    observations: toCome.map(({ day, payday, ...conditions }) => ({
      ...conditions,
      time: timeline.yearsTo(day),
      paidInYears: timeline.yearsTo(payday),
    })),
    memory: terms.memory ?? false,
    owed: past.owed,
    due,
    strike: sheet.strike,
    barrier: knockedIn ? null : sheet.barrier,
    monitoring:
      watch && !knockedIn
        ? monitoringToCome(timeline, watch, watch.days, sheet.isForward)
        : { kind: 'times', times: [] },
    fundingSpread: terms.fundingSpread ?? 0,
  };
  return { status: 'live', contract, knockedIn, schedule };
}

function doubtMark(timeline: TradeTimeline): void {
  const { mark } = timeline.trade;
  if (mark === null || (mark >= 0 && mark < LARGEST_MARK)) return;
  const message =
    mark < 0
      ? 'The mark is negative. It is the value of one unit of notional: an issuer’s sign goes on the quantity.'
      : `mark ${figureText(mark)} was read as ${figureText(mark)} times the notional. A note’s mark is a fraction: write 98.5% or 0.985.`;
  warn(timeline, 'doubtful-term', message);
}

/** The barrier is watched up to the last observation, which may come before the maturity. */
function watchOf(terms: NoteTerms, { barrier, observations }: TermSheet, timeline: TradeTimeline): KnockInWatch | null {
  if (barrier === null) return null;
  const { monitoring, barrierHit } = terms;
  const end = observations[observations.length - 1].day;
  const days = monitoringDays(timeline, { monitoring, fixingDates: null }).map((day) => Math.min(day, end));
  return { monitoring, fixingDates: null, barrier, barrierHit, days: [...new Set(days)] };
}

/** The funding spread is taken off at once, so that what is left is discounted like any other payment. */
function paymentOf({ fundingSpread }: NoteTerms, amount: number, payday: number, timeline: TradeTimeline): Payment {
  const paidInYears = timeline.yearsTo(payday);
  return { amount: amount * Math.exp(-(fundingSpread ?? 0) * paidInYears), paidInYears };
}

function couponsDue(terms: NoteTerms, { observations }: NotePast, timeline: TradeTimeline): Payment[] {
  return observations.flatMap(({ earned, day, payday }) => {
    if (!earned || payday < timeline.today) return [];
    const [observed, paid] = [day, payday].map(dateOfDayNumber);
    inform(
      timeline,
      'assumption',
      `The value includes the coupon of ${percentText(earned)} earned on ${observed}, due on ${paid}.`,
    );
    return [paymentOf(terms, earned, payday, timeline)];
  });
}

function ended(
  terms: NoteTerms,
  sheet: TermSheet,
  past: NotePast,
  last: PastObservation,
  timeline: TradeTimeline,
): KnownTrade {
  const [observed, repaid] = [last.day, last.payday].map(dateOfDayNumber);
  const isDue = last.payday >= timeline.today;
  const isEarly = past.observations.length < sheet.observations.length;
  const repayment = !isDue ? 0 : last.outcome === 'called' ? 1 : finalRepayment(terms, sheet, last, timeline);
  const known = {
    status: 'known',
    ...paymentOf(terms, repayment, Math.max(last.payday, timeline.today), timeline),
    alsoDue: couponsDue(terms, past, timeline),
  } as const;
  const rest = isDue ? `its repayment is due on ${repaid}` : `it was repaid on ${repaid}, and nothing is left`;
  if (!isEarly) {
    const state = !isDue ? 'matured' : last.day === timeline.today ? 'matures-today' : 'fully-fixed';
    return { ...known, state, message: `Last observed on ${observed}: ${rest}.` };
  }
  const [reached, level] = [last.close, last.callLevel].map((each) =>
    percentText(Number(((each ?? 0) / sheet.startLevel).toFixed(4))),
  );
  const source =
    last.day === timeline.today
      ? 'Today’s spot calls the note'
      : `The spot history shows that the note was called on ${observed}`;
  inform(timeline, 'past-from-history', `Called on ${observed}.`);
  warn(
    timeline,
    'called',
    `${source}, at ${reached} against a call level of ${level}. Check that the book has it as ended.`,
  );
  return { ...known, state: 'called', message: `Called on ${observed}: ${rest}.` };
}

function finalRepayment(terms: NoteTerms, sheet: TermSheet, last: PastObservation, timeline: TradeTimeline): number {
  if (last.close === null) {
    const message = `Its repayment is still due, and the spot history has no close for its last observation, on ${dateOfDayNumber(last.day)}. Import that close.`;
    throw new Unpriceable('missing-past', message);
  }
  if (last.close >= sheet.strike) return 1;
  const watch = watchOf(terms, sheet, timeline);
  return watch === null || isKnockedIn(watch, timeline) ? last.close / sheet.strike : 1;
}

function scheduleOf({ observations, startLevel }: TermSheet, past: NotePast): ScheduleLine[] {
  const performance = (level: number | null): number | null => (level === null ? null : level / startLevel);
  return observations.map(({ day, payday, callLevel, coupon, couponLevel }, at) => {
    const seen = past.observations.at(at);
    return {
      day,
      payday,
      callLevel: performance(callLevel),
      coupon,
      couponLevel: performance(couponLevel),
      past: seen ? { performance: performance(seen.close), outcome: seen.outcome, earned: seen.earned } : null,
    };
  });
}
