// Ender, section 3.5.

import type { Dynamics } from '../../models/dynamics.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import type { Penalty } from '../objective.ts';
import type { PlanContext, ProcedureStep, SearchPlan } from './step.ts';

export const additivePenalty: ProcedureStep = {
  id: 'penalty-additive',
  label: 'Negative-vol penalty, added',
  description: 'Adds g times the probability of a negative volatility to the sum of errors',
  apply: (plan, context) => addPenalty(plan, context, 'added', context.request.settings.additivePenalty),
};

export const scaledPenalty: ProcedureStep = {
  id: 'penalty-scaled',
  label: 'Negative-vol penalty, scaled',
  description: 'Multiplies the sum of errors by 1 plus f times the probability of a negative volatility',
  apply: (plan, context) => addPenalty(plan, context, 'scaling', context.request.settings.scaledPenalty),
};

/** Null where the volatility cannot turn negative. */
export function negativeVolProbability({ volatility }: Dynamics, years: number): number | null {
  return volatilityRuleOf(volatility).negativeProbability?.(volatility, years) ?? null;
}

/** Equation 15. */
function addPenalty(
  plan: SearchPlan,
  { model, longestYears }: PlanContext,
  kind: Penalty['kind'],
  weight: number,
): void {
  plan.penalties.push({
    kind,
    residuals: (parameters) => [
      Math.sqrt(weight * (negativeVolProbability(model.dynamics(parameters), longestYears) ?? 0)),
    ],
  });
}
