import { createRegistry } from '../../registry.ts';
import { FULL_PROCEDURE } from '../cell.ts';
import { optimisers } from '../optimisers/index.ts';
import { constrained } from './constrained.ts';
import { additivePenalty, scaledPenalty } from './negative-vol.ts';
import { previousDay } from './previous-day.ts';
import { ewma, marketImplied, movingWindows } from './reduced.ts';
import type { PlanContext, ProcedureStep, SearchPlan } from './step.ts';

const full: ProcedureStep = {
  id: FULL_PROCEDURE,
  label: 'Full',
  description: 'Every parameter is fitted to the quotes',
  apply(): void {},
};

/** As steps, optimisers can stand side by side in one grid. */
const optimiserSteps = optimisers.all.map(
  ({ id, label, description }): ProcedureStep => ({
    id,
    label,
    description,
    apply(plan): void {
      plan.optimiser = id;
    },
  }),
);

export const reducedSteps = [...movingWindows, ewma, marketImplied];

export const procedureSteps = createRegistry<ProcedureStep>('procedure', [
  full,
  ...reducedSteps,
  constrained,
  previousDay,
  additivePenalty,
  scaledPenalty,
  ...optimiserSteps,
]);

export function stepsOf(procedure: string): ProcedureStep[] {
  return procedure.split('+').map(procedureSteps.get);
}

export function usesStep(procedures: readonly string[], step: ProcedureStep): boolean {
  return procedures.some((procedure) => stepsOf(procedure).includes(step));
}

export function planFor(context: PlanContext): SearchPlan {
  const plan: SearchPlan = {
    bounds: Object.fromEntries(context.model.parameters.map(({ name, bounds }) => [name, bounds])),
    start: null,
    penalties: [],
    optimiser: context.request.settings.optimiser,
    flags: [],
  };
  for (const step of stepsOf(context.cell.procedure)) step.apply(plan, context);
  return plan;
}
