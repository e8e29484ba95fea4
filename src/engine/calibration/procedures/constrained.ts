import { InputError } from '../../errors.ts';
import { derivedModels } from '../../models/derived.ts';
import { checkParameter, models } from '../../models/index.ts';
import type { Interval, Model } from '../../models/model.ts';
import type { CalibrationSettings } from '../settings.ts';
import type { ProcedureStep } from './step.ts';

export const constrained: ProcedureStep = {
  id: 'constrained',
  label: 'Constrained',
  description: 'With the parameters that you fix or bound',
  apply(plan, { model, request }): void {
    for (const { name } of model.parameters) {
      plan.bounds[name] = boundsFor(request.settings, model, name) ?? plan.bounds[name];
    }
  },
};

/** Throws an InputError for a bound that fits no chosen model, or that leaves a parameter's domain. */
export function checkBounds(settings: CalibrationSettings): void {
  const searched = settings.models.flatMap((id) =>
    derivedModels.has(id) ? (derivedModels.get(id).borrows?.model ?? []) : id,
  );
  const chosen = searched.map(models.get);
  const known = chosen.flatMap(({ id, parameters }) => parameters.flatMap(({ name }) => [name, `${id}.${name}`]));
  const unknown = Object.keys(settings.bounds).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const names = [...new Set(known.filter((key) => !key.includes('.')))];
    throw new InputError(`No chosen model has a parameter "${unknown}". They have: ${names.join(', ') || 'none'}.`);
  }
  for (const model of chosen) {
    for (const parameter of model.parameters) {
      for (const end of boundsFor(settings, model, parameter.name) ?? []) checkParameter(model, parameter, end);
    }
  }
}

function boundsFor({ bounds }: CalibrationSettings, model: Model, name: string): Interval | undefined {
  return bounds[`${model.id}.${name}`] ?? bounds[name];
}
