import { decimalsFor, isFigure } from '../../common/format.ts';
import type { Fit } from '../../engine/calibration/fit.ts';
import type { Functional } from '../../engine/calibration/functionals/functional.ts';
import { ERROR_UNITS, FLAG_LABELS } from '../calibration-format.ts';
import type { Column, StyledValue } from './column.ts';
import { cellText, numberColumn, proseColumn } from './column.ts';

interface FitOutcomeRow {
  functional?: string;
  outcome: { ok: true; value: Pick<Fit, 'errors' | 'flags' | 'fixed'> } | { ok: false; reason: string };
}

/** In the unit that ERROR_UNITS names. */
function fitErrorCell(error: number | null | undefined, unit: Functional['unit']): StyledValue {
  if (!isFigure(error)) return { value: null };
  if (unit === 'price') return { value: error, decimals: decimalsFor(error, 4) };
  return { value: 100 * error, decimals: unit === 'vol' ? 3 : 2 };
}

export function formatFitError(error: number | null, unit: Functional['unit']): string {
  return cellText(fitErrorCell(error, unit), { title: '', format: 'number' });
}

/** The measure that a cell minimised is in bold. */
export function fitErrorColumn({
  id,
  label,
  description,
  unit,
}: Pick<Functional, 'id' | 'label' | 'description' | 'unit'>): Column<FitOutcomeRow> {
  const inUnit = `(${ERROR_UNITS[unit]})`;
  const heading = { label: label.endsWith(inUnit) ? label : `${label} ${inUnit}`, hint: `${label}: ${description}` };
  return numberColumn(heading, ({ functional, outcome }) => ({
    ...fitErrorCell(outcome.ok ? outcome.value.errors[id] : null, unit),
    bold: functional === id,
  }));
}

export const FLAGS_COLUMN = proseColumn<FitOutcomeRow>('Flags', ({ outcome }) =>
  outcome.ok ? flagsText(outcome.value) : `Not fitted. ${outcome.reason}`,
);

export function flagsText({ flags, fixed }: Pick<Fit, 'flags' | 'fixed'>): string {
  const labels = [...Map.groupBy(flags, ({ kind }) => kind)].map(([kind, alike]) => {
    const names = kind === 'feller-violated' ? [] : alike.flatMap(({ parameters }) => parameters);
    return names.length > 0 ? `${FLAG_LABELS[kind]}: ${names.join(', ')}` : FLAG_LABELS[kind];
  });
  return (fixed.length > 0 ? [`Fixed: ${fixed.join(', ')}`, ...labels] : labels).join('; ');
}
