import type { Cell, CellChoice } from '../calibration/cell.ts';
import { functionals } from '../calibration/functionals/index.ts';
import { stepsOf } from '../calibration/procedures/index.ts';
import type { CalibrationSettings } from '../calibration/settings.ts';
import { models } from '../models/index.ts';
import type { FigureFormat } from './findings.ts';

const DIMENSIONS: readonly CellChoice[] = ['model', 'functional', 'procedure'];

export function choicesOf(settings: CalibrationSettings, dimension: CellChoice): string[] {
  return settings[`${dimension}s`];
}

export function choiceLabel(dimension: CellChoice, id: string): string {
  if (dimension !== 'procedure') return (dimension === 'model' ? models : functionals).get(id).label;
  return stepsOf(id)
    .map(({ label }) => label)
    .join(' + ');
}

/** Names only the dimensions in which the study has a choice, less one that the caller compares along. */
export function varyingChoicesLabel(cell: Cell, settings: CalibrationSettings, without?: CellChoice): string {
  const named = DIMENSIONS.filter((dimension) => dimension !== without);
  const varied = named.filter((dimension) => choicesOf(settings, dimension).length > 1);
  const shown = varied.length > 0 ? varied : named.slice(0, 1);
  return shown.map((dimension) => choiceLabel(dimension, cell[dimension])).join(' · ');
}

/** Vol errors read in percent too: 1% is one vol point. */
export function errorFormat(functional: string): FigureFormat {
  return functionals.get(functional).unit === 'price' ? 'number' : 'percent';
}
