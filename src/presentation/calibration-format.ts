import { formatFixed, isFigure } from '../common/format.ts';
import type { FitFlagKind, StopReason } from '../engine/calibration/fit.ts';
import type { Functional } from '../engine/calibration/functionals/functional.ts';
import type { Exclusion } from '../engine/calibration/sample.ts';

export const ERROR_UNITS: Record<Functional['unit'], string> = { price: 'price', vol: 'vol pts', fraction: '%' };

export const FLAG_LABELS: Record<FitFlagKind, string> = {
  'on-bound': 'On a bound',
  'feller-violated': 'Feller violated',
  'not-pinned-down': 'Not pinned down',
  'rival-minimum': 'Rival minimum',
  'not-converged': 'Not converged',
  'unresolved-wings': 'Wings too thin',
  'no-previous-fit': 'No previous fit',
};

export const STOP_REASONS: Record<StopReason, string> = {
  converged: 'no step improved the error',
  'iteration-limit': 'it reached its limit of iterations',
  'schedule-finished': 'its cooling schedule ended',
  'nothing-to-search': 'every parameter was fixed',
};

export const EXCLUSIONS: Record<Exclusion, string> = {
  'too-short': 'Expires before the region starts',
  'too-long': 'Expires after the region ends',
  'strike-too-low': 'Strike below the region',
  'strike-too-high': 'Strike above the region',
  'too-cheap': "Cheaper than the region's least price",
  worthless: 'Worthless at its quoted vol',
};

export function formatParameter(value: number | null | undefined): string {
  return formatFixed(value, 4);
}

export type DensityPoints = [at: number, weight: number][];

/** Reads "1:2, 3:1". Blank is no points; null is anything else. */
export function parseDensity(text: string): DensityPoints | null {
  if (text.trim() === '') return [];
  const points = text
    .split(',')
    .map((point) => point.split(':').map((part) => (part.trim() ? Number(part) : Number.NaN)));
  return points.every((point): point is [number, number] => point.length === 2 && point.every(isFigure))
    ? points
    : null;
}
