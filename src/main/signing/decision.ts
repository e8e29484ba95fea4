import { z } from 'zod';
import type { Assessment, TradeAssessment } from '../../engine/risk/assessment.ts';
import { conversionOf } from '../../engine/risk/policy/currencies.ts';
import type { Policy } from '../../engine/risk/policy/policy.ts';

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

function isLargeAndUnchecked({ verdict, quantity, mark, currency }: TradeAssessment, policy: Policy): boolean {
  const limit = policy.signOff.uncheckedAmount;
  if (verdict !== 'unpriced' || limit === null) return false;
  if (quantity === null || mark === null) return true;
  return Math.abs(quantity * mark) * conversionOf(policy.currencies, currency).rate > limit;
}

export function openBreachesOf(trades: readonly TradeAssessment[], decisions: readonly Decision[]): TradeAssessment[] {
  const settled = new Set(decisions.map(({ tradeId }) => tradeId));
  return trades.filter(({ id, verdict }) => verdict === 'breach' && !settled.has(id));
}
