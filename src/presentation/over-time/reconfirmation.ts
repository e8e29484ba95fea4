// Repeating an exception's last decision on a later run.
import { formatMoney } from '../../common/format.ts';
import { describeDecision } from '../sign-off-words.ts';
import type { Column } from '../tables/column.ts';
import { moneyColumn, proseColumn, textColumn } from '../tables/column.ts';
import { describeEarlier, type EarlierDecision } from './exception-history.ts';

/** A difference that has grown by more than this multiple is no longer the one that was decided on. */
const LARGEST_GROWTH = 2;

export interface Reconfirmation {
  id: string;
  earlier: EarlierDecision;
  /** The earlier figure or, where that was the day's independent price, this day's. */
  adjustedMark: number | null;
  /** In this run. */
  difference: number | null;
  currency: string | null;
  /** Why the decision may no longer hold, a sentence each. */
  warnings: string[];
}

export interface ReconfirmationPlan {
  reconfirmations: Reconfirmation[];
  /** The open exceptions that need a decision of their own. */
  skipped: { id: string; reason: string }[];
}

export function doubtsOfEarlier(id: string, earlier: EarlierDecision, now: number | null): string[] {
  const { difference: then, currency, date, decision } = earlier;
  const hasMoved = then !== null && now !== null && (then * now < 0 || Math.abs(now) > LARGEST_GROWTH * Math.abs(then));
  return [
    earlier.status === 'rejected' && `${id}: the run that held this decision was rejected.`,
    earlier.hasOtherTerms && `${id}: its terms have changed since ${date}.`,
    decision === 'accept' &&
      hasMoved &&
      `${id}: a difference of ${formatMoney(then, currency)} was accepted on ${date}, and it is now ${formatMoney(now, currency)}.`,
    decision === 'accept' &&
      then === null &&
      now !== null &&
      `${id}: it was unchecked when it was accepted, and is now a breach.`,
  ].filter((doubt) => doubt !== false);
}

export const RECONFIRMATION_COLUMNS: Column<Reconfirmation>[] = [
  textColumn('Trade', ({ id, warnings }) => ({ value: id, tone: warnings.length > 0 ? 'warning' : undefined })),
  textColumn('Last decision', ({ earlier }) => describeEarlier(earlier)),
  moneyColumn('Difference then', ({ earlier: { difference, currency } }) => ({ value: difference, currency })),
  moneyColumn('Difference now', ({ difference, currency }) => ({ value: difference, currency })),
  textColumn('Decision now', ({ earlier, adjustedMark }) => describeDecision({ ...earlier, adjustedMark })),
  proseColumn('Comment', ({ earlier }) => earlier.comment),
];
