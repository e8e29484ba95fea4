import { z } from 'zod';
import type { Assessment, TradeAssessment } from '../../engine/risk/assessment.ts';
import { type AdjustedBook, adjustBook } from '../../engine/risk/measures/adjusted.ts';
import { conversionOf } from '../../engine/risk/policy/currencies.ts';
import type { Policy } from '../../engine/risk/policy/policy.ts';
import { grossValueOf } from '../../engine/risk/summary.ts';

export const DECISION_KINDS = ['accept', 'adjust', 'escalate'] as const;

export const commentSchema = z.string().trim().max(2000);

export const decisionSchema = z.strictObject({
  tradeId: z.string().min(1),
  decision: z.enum(DECISION_KINDS),
  comment: commentSchema.min(1, 'a decision needs a comment'),
  /** The value of one unit that the mark is to be moved to. Null unless the decision is to adjust. */
  adjustedMark: z.number().nullable(),
  // Later fields are absent where they are not given, since earlier signatures cover the text without them.
  /** Who is to resolve the exception. */
  owner: z.string().trim().min(1).max(200).optional(),
  /** The id of the earlier run whose decision this one repeats. */
  reconfirms: z.string().min(1).optional(),
});

/** How the preparer settled one trade. */
export type Decision = z.infer<typeof decisionSchema>;

/** The trades that need a decision: the breaches, and the unchecked that are not known to be within the policy's amount. */
export function exceptionsOf({ trades }: Pick<Assessment, 'trades'>, policy: Policy): TradeAssessment[] {
  return trades.filter((trade) => trade.verdict === 'breach' || isLargeAndUnchecked(trade, policy));
}

function isLargeAndUnchecked(trade: TradeAssessment, { signOff, currencies }: Policy): boolean {
  if (trade.verdict !== 'unpriced' || signOff.uncheckedAmount === null) return false;
  const value = grossValueOf(trade);
  return value === null || value * conversionOf(currencies, trade.currency).rate > signOff.uncheckedAmount;
}

export function undecidedOf(trades: readonly TradeAssessment[], decisions: readonly Decision[]): TradeAssessment[] {
  const settled = new Set(decisions.map(({ tradeId }) => tradeId));
  return trades.filter(({ id }) => !settled.has(id));
}

/** The exceptions without a decision that keep a run from being prepared. Unless the policy is strict, only breaches do. */
export function blockingOf(assessment: Assessment, policy: Policy, decisions: readonly Decision[]): TradeAssessment[] {
  const open = undecidedOf(exceptionsOf(assessment, policy), decisions);
  return policy.signOff.strict ? open : open.filter(({ verdict }) => verdict === 'breach');
}

/** It follows from the run and its decisions, so the signatures cover it though it is not stored. */
export function effectOf(assessment: Assessment, policy: Policy, decisions: readonly Decision[]): AdjustedBook {
  const marks = new Map<string, number>();
  for (const { tradeId, adjustedMark } of decisions) if (adjustedMark !== null) marks.set(tradeId, adjustedMark);
  return adjustBook(policy, assessment, marks);
}
