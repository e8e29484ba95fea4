import { z } from 'zod';
import type { TradeAssessment } from '../../engine/risk/assessment.ts';

export const DECISION_KINDS = ['accept', 'adjust', 'escalate'] as const;

export const commentSchema = z.string().trim().max(2000);

export const decisionSchema = z.strictObject({
  tradeId: z.string().min(1),
  decision: z.enum(DECISION_KINDS),
  comment: commentSchema.min(1, 'a decision needs a comment'),
  /** The value of one unit that the mark is to be moved to. Null unless the decision is to adjust. */
  adjustedMark: z.number().nullable(),
});

/** How the preparer settled one trade. */
export type Decision = z.infer<typeof decisionSchema>;

export function openBreachesOf(trades: readonly TradeAssessment[], decisions: readonly Decision[]): TradeAssessment[] {
  const settled = new Set(decisions.map(({ tradeId }) => tradeId));
  return trades.filter(({ id, verdict }) => verdict === 'breach' && !settled.has(id));
}
