// The cells of the models that are derived from the day's surface.
import { attempt, type Outcome, resultOf } from '../errors.ts';
import type { MarketSurface } from '../local-vol/market-surface.ts';
import type { Wings } from '../local-vol/wings.ts';
import { derivedModels } from '../models/derived.ts';
import { type Cell, wingsOf } from './cell.ts';
import type { CellFit, Fit } from './fit.ts';
import type { CellFamily } from './fitter.ts';
import { constrained } from './procedures/constrained.ts';
import { usesStep } from './procedures/index.ts';
import type { CalibrationRequest } from './request.ts';
import { selectSample } from './sample.ts';
import { scoreLocalVol } from './score.ts';
import { type CalibrationSettings, cellsOf } from './settings.ts';

function derivedCellsOf(settings: CalibrationSettings): Cell[] {
  return cellsOf(settings).filter(({ model }) => derivedModels.has(model));
}

/** The surfaces that the derived cells need. */
export function wingsNeededBy(settings: CalibrationSettings): Wings[] {
  return [...new Set(derivedCellsOf(settings).map(wingsOf))];
}

/** The cell whose parameters a derived model takes. Parameters that are fixed or bounded reach it. */
export function lenderOf(model: string, { procedures }: CalibrationSettings): (CellFamily & { model: string }) | null {
  const { borrows } = derivedModels.get(model);
  const procedure = procedures.find((each) => usesStep([each], constrained)) ?? procedures[0];
  return borrows && { ...borrows, procedure };
}

export function deriveCells(
  { surface: quotes, settings }: CalibrationRequest,
  surfaces: ReadonlyMap<Wings, Outcome<MarketSurface>>,
  fitOf: (lender: Cell) => Outcome<Fit>,
): CellFit[] {
  const cells = derivedCellsOf(settings);
  if (cells.length === 0) return [];
  const sample = selectSample(quotes, settings);
  const scored = new Map(
    [...surfaces].map(([wings, outcome]) => [
      wings,
      attempt(() => ({ surface: resultOf(outcome), errors: scoreLocalVol(sample, resultOf(outcome).localVol) })),
    ]),
  );
  return cells.map((cell) => {
    const own = scored.get(wingsOf(cell));
    if (!own) throw new RangeError(`No surface was fitted with ${wingsOf(cell)} wings.`);
    if (!own.ok) return { ...cell, outcome: own };
    const lender = lenderOf(cell.model, settings);
    const lent = lender ? fitOf(lender) : { ok: true as const, value: withoutParameters(settings.seed) };
    if (!lent.ok) return { ...cell, outcome: { ok: false, reason: `It has no parameters to take. ${lent.reason}` } };
    const flags = lent.value.flags.filter(({ kind }) => kind === 'on-bound');
    return { ...cell, outcome: { ok: true, value: { ...lent.value, ...own.value, flags, rival: null } } };
  });
}

function withoutParameters(seed: number): Omit<Fit, 'errors'> {
  const search = {
    optimiser: 'none',
    seed,
    start: {},
    evaluations: 0,
    milliseconds: 0,
    stopReason: 'nothing-to-search',
  } as const;
  return { parameters: {}, fixed: [], flags: [], negativeVolProbability: null, rival: null, search };
}
