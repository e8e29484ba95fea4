import type { Cell } from '../../engine/calibration/cell.ts';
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

/** A cell in full words, over one fit. Tables and sentences use the short `cellLabel`. */
export function fitHeading(catalogue: CalibrationCatalogue, { model, functional, procedure }: Cell): string {
  return `${labelOf(catalogue.models, model)} · ${labelOf(catalogue.functionals, functional)} · ${procedureLabel(catalogue, procedure)}`;
}
