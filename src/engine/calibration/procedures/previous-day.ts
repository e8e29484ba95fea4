import { lengthOf } from '../search-space.ts';
import type { ProcedureStep } from './step.ts';

/** Detlefsen, section 4.3. The penalty scales the objective, so that one weight means the same under every functional. */
export const previousDay: ProcedureStep = {
  id: 'previous-day',
  label: 'From the previous day',
  description: "Starts from the previous day's fit, with an optional penalty on moving away from it",
  apply(plan, { cell, model, request }): void {
    const candidates = request.previousFits.filter(
      (fit) => fit.model === cell.model && fit.functional === cell.functional,
    );
    const previous = candidates.find((fit) => fit.procedure === cell.procedure) ?? candidates.at(0);
    if (!previous) {
      const message = 'No earlier day has been calibrated with this model and functional, so the search was global.';
      plan.flags.push({ kind: 'no-previous-fit', parameters: [], message });
      return;
    }
    plan.start = previous.parameters;
    const weight = Math.sqrt(request.settings.previousDayPenalty);
    if (weight === 0) return;
    plan.penalties.push({
      kind: 'scaling',
      residuals: (parameters) =>
        model.parameters.map((parameter) => {
          const move = lengthOf(parameter, [previous.parameters[parameter.name], parameters[parameter.name]]);
          return (weight * move) / lengthOf(parameter, parameter.typical);
        }),
    });
  },
};
