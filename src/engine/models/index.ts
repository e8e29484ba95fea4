import { InputError } from '../errors.ts';
import type { MarketSurface } from '../local-vol/market-surface.ts';
import { createRegistry } from '../registry.ts';
import { bates } from './bates.ts';
import { blackScholes } from './black-scholes.ts';
import { type DerivedModel, derivedModels } from './derived.ts';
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

/** Those that are fitted by searching for their parameters. */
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

/** Every model that a grid can hold, fitted or derived. */
export const gridModels = createRegistry<Model | DerivedModel>('model', [...models.all, ...derivedModels.all]);

/** At any remove: SVJ-CJ contains Bates, and so Heston. */
export function modelsContainedIn(modelId: string): string[] {
  if (!models.has(modelId)) return [];
  return models.get(modelId).contains.flatMap(({ model }) => [model, ...modelsContainedIn(model)]);
}

/** Of any model of a grid. A derived one needs the surface that it was derived from. */
export function dynamicsOfFit(
  modelId: string,
  fit: { parameters: ModelParameters; surface?: MarketSurface },
): Dynamics {
  if (!fit.surface) return dynamicsOf(modelId, fit.parameters);
  return derivedModels.get(modelId).dynamics(fit.surface.localVol, fit.parameters);
}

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
