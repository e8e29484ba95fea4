import { prepareRequest } from '../calibration/calibrate.ts';
import type { CalibrationRequest, CalibrationResult } from '../calibration/request.ts';
import { selectSample } from '../calibration/sample.ts';
import { createScorer } from '../calibration/score.ts';
import { attempt } from '../errors.ts';
import { dynamicsOf } from '../models/index.ts';
import type { CellResults, DayFits } from './day.ts';

/** Keeps what does not vary from run to run. */
export function dayFitsOf({ cells, sample }: CalibrationResult): DayFits {
  return {
    sample: { quotes: sample.quotes, expiries: sample.expiries },
    cells: cells.map(({ outcome, ...cell }) => {
      if (!outcome.ok) return { ...cell, failure: outcome.reason };
      const { parameters, errors, negativeVolProbability, flags } = outcome.value;
      return {
        ...cell,
        failure: null,
        parameters,
        errors,
        negativeVolProbability,
        flags: flags.map(({ kind }) => kind),
      };
    }),
  };
}

export interface OutOfSampleRequest extends Pick<CalibrationRequest, 'surface' | 'settings'> {
  earlier: DayFits['cells'];
}

/** Ender, section 3.6: an earlier day's parameters on this day's quotes. By cell. */
export function scoreOutOfSample({
  surface,
  settings,
  earlier,
}: OutOfSampleRequest): CellResults['outOfSampleErrors'][] {
  const prepared = prepareRequest({ surface, settings, volatilityIndex: null, previousFits: [] });
  const score = createScorer(selectSample(prepared.surface, prepared.settings));
  return earlier.map((cell) => {
    if (cell.failure !== null) return null;
    const errors = attempt(() => score(dynamicsOf(cell.model, cell.parameters)));
    return errors.ok ? errors.value : null;
  });
}
