import type { IsoDate } from '../market/dates.ts';
import type { LevelHistory, Surface } from '../market/surface.ts';
import { derivedModels } from '../models/derived.ts';
import type { ModelParameters } from '../models/model.ts';
import type { Cell } from './cell.ts';
import type { CellFit } from './fit.ts';
import type { CalibrationSettings } from './settings.ts';

/** What the reduced procedures read. Levels are in index points: 20 is a volatility of 20%. */
export interface VolatilityIndexInputs {
  /** Days after the surface's own are ignored. */
  history: LevelHistory;
  /** From put-call parity on that day's options on the index; empty where there are none. */
  forwards: { years: number; forward: number }[];
}

export interface PreviousFit extends Cell {
  parameters: ModelParameters;
}

/** Plain data, and all that a calibration depends on. */
export interface CalibrationRequest {
  /** What the cash dividends to come are worth today, where there are any. The surface is then of the rest of the spot. */
  cashDividends?: number;
  surface: Surface;
  settings: CalibrationSettings;
  volatilityIndex: VolatilityIndexInputs | null;
  previousFits: PreviousFit[];
}

/** Which quotes the region kept. */
export interface SampleSummary {
  quotes: number;
  expiries: IsoDate[];
  /** In years, each expiry weighing the same (Detlefsen and Härdle, "Calibration risk", section 3.1). */
  meanMaturity: number;
  /** Where the region could not be applied as asked. */
  notices: string[];
}

export interface CalibrationResult {
  /** By model, then functional, then procedure, in the order of the settings. */
  cells: CellFit[];
  sample: SampleSummary;
}

/** One day's fits as the next day's `previousFits`. A derived cell stands for its lender where the grid lacks that. */
export function previousFitsOf(cells: readonly CellFit[]): PreviousFit[] {
  const fits = cells.flatMap(({ outcome, ...cell }) =>
    outcome.ok ? [{ ...cell, parameters: outcome.value.parameters }] : [],
  );
  return fits.flatMap((fit) => {
    if (!derivedModels.has(fit.model)) return fit;
    const lender = derivedModels.get(fit.model).borrows;
    const isInGrid = fits.some(({ model, functional }) => model === lender?.model && functional === lender.functional);
    return lender && !isInGrid ? { ...fit, ...lender } : [];
  });
}
