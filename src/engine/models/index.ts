import { InputError } from '../errors.ts';
import { createRegistry } from '../registry.ts';
import { bates } from './bates.ts';
import { blackScholes } from './black-scholes.ts';
import type { Dynamics } from './dynamics.ts';
import { heston } from './heston.ts';
import { merton } from './merton.ts';
import type { Model, ModelParameters, Parameter } from './model.ts';
import { schoebelZhu } from './schoebel-zhu.ts';
import { schoebelZhuJumps } from './schoebel-zhu-jumps.ts';
import { sv3 } from './sv3.ts';
import { sv4 } from './sv4.ts';
import { svjCorrelatedJumps } from './svj-cj.ts';
import { svjIndependentJumps } from './svj-ij.ts';
import { svj7 } from './svj7.ts';

export const models = createRegistry<Model>('model', [
  blackScholes,
  merton,
  heston,
  bates,
  svjIndependentJumps,
  svjCorrelatedJumps,
  schoebelZhu,
  schoebelZhuJumps,
  sv4,
  svj7,
  sv3,
]);

/** Throws an InputError for an unknown model, and for a parameter that is missing, unknown or outside its domain. */
export function dynamicsOf(modelId: string, parameters: ModelParameters): Dynamics {
  const model = models.get(modelId);
  const names = model.parameters.map(({ name }) => name);
  const unknown = Object.keys(parameters).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${model.label} has no parameter "${unknown}". It takes: ${names.join(', ')}.`);
  }
  for (const parameter of model.parameters) checkParameter(model, parameter, parameters[parameter.name]);
  const dynamics = model.dynamics(parameters);
  if (dynamics.jumps.some((jump) => jump.logPerVariance * jump.varianceMean >= 1)) {
    throw new InputError(`${model.label} needs jumpRho x varJumpMean below 1, or the spot has no finite mean.`);
  }
  return dynamics;
}

export function checkParameter(model: Model, { name, domain: [lower, upper] }: Parameter, value: number): void {
  if (!Number.isFinite(value)) throw new InputError(`${model.label} needs a number for its parameter "${name}".`);
  if (value < lower || value > upper) {
    const allowed = Number.isFinite(upper) ? `between ${lower} and ${upper}` : `at least ${lower}`;
    throw new InputError(`${model.label}'s ${name} must be ${allowed}, not ${value}.`);
  }
}
