// What screens ask of a run's decisions again and again. It checks no signature, and shares the run that they have open.

import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import type { AdjustedBook } from '../../../engine/risk/measures/adjusted.ts';
import { effectOf, exceptionsOf, undecidedOf } from '../../signing/decision.ts';
import { loadDecisions } from '../../store/sign-off/decisions.ts';
import type { Context } from '../context.ts';
import { openRun } from '../runs/views.ts';

export interface DecisionOutcome {
  /** The exceptions that have no decision. */
  open: Pick<TradeAssessment, 'id' | 'verdict'>[];
  effect: AdjustedBook;
}

export function showDecisionOutcome({ db }: Context, { run }: { run: string }): DecisionOutcome {
  const { header, inputs, assessment } = openRun(db, run);
  const decisions = loadDecisions(db, header.id);
  return {
    open: undecidedOf(exceptionsOf(assessment, inputs.policy), decisions).map(({ id, verdict }) => ({ id, verdict })),
    effect: effectOf(assessment, inputs.policy, decisions),
  };
}
