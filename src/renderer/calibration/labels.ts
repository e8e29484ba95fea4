import { functionalTitle } from '../../common/functional-names.ts';
import type { Cell } from '../../engine/calibration/cell.ts';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import type { CalibrationCatalogue, Choice } from '../../main/workflows/calibration/views.ts';

export function labelOf(choices: readonly Choice[], id: string): string {
  return choices.find((choice) => choice.id === id)?.label ?? id;
}

export function procedureLabel({ procedureSteps }: CalibrationCatalogue, procedure: string): string {
  return procedure
    .split('+')
    .map((step) => labelOf(procedureSteps, step))
    .join(' + ');
}

/** Fitted, and then derived. */
export function modelChoices({ models, derivedModels }: CalibrationCatalogue): Choice[] {
  return [...models, ...derivedModels];
}

/** Undefined for a fitted model. */
export function derivedModelOf(
  { derivedModels }: CalibrationCatalogue,
  model: string,
): CalibrationCatalogue['derivedModels'][number] | undefined {
  return derivedModels.find(({ id }) => id === model);
}

/** The fitted model whose parameters a model has: itself, or a derived model's lender. Local vol has none. */
export function parameterOwnerOf(
  catalogue: CalibrationCatalogue,
  model: string,
): CalibrationCatalogue['models'][number] | undefined {
  const owner = derivedModelOf(catalogue, model)?.borrows?.model ?? model;
  return catalogue.models.find(({ id }) => id === owner);
}

export function cellCountOf(
  catalogue: CalibrationCatalogue,
  { models, functionals, procedures }: CalibrationSettings,
): number {
  const fitsAModel = functionals.length * procedures.length;
  if (fitsAModel === 0) return 0;
  return models.reduce((count, model) => count + (derivedModelOf(catalogue, model)?.cells ?? fitsAModel), 0);
}

/** What a cell minimised. A derived one minimises nothing, and its variants differ by their scenarios. */
export function functionalLabel(catalogue: CalibrationCatalogue, { model, functional, scenario }: Cell): string {
  if (!derivedModelOf(catalogue, model)) return functionalTitle(functional);
  return scenario ? `Exact, ${scenario.replaceAll('-', ' ')}` : 'Exact';
}

/** A cell in full words, over one fit. Tables and sentences use the short `cellLabel`. */
export function fitHeading(catalogue: CalibrationCatalogue, cell: Cell): string {
  const procedure = derivedModelOf(catalogue, cell.model) ? [] : [procedureLabel(catalogue, cell.procedure)];
  return [labelOf(modelChoices(catalogue), cell.model), functionalLabel(catalogue, cell), ...procedure].join(' · ');
}
