// Guillaume and Schoutens, section 2.3: the starting and long-run levels come from the volatility index.
import { InputError } from '../../errors.ts';
import { addMonths, daysBetween, type IsoDate } from '../../market/dates.ts';
import type { LevelHistory } from '../../market/surface.ts';
import { mean } from '../../math/statistics.ts';
import { valueOfLevel } from '../../models/model.ts';
import type { VolatilityIndexInputs } from '../request.ts';
import type { ProcedureStep } from './step.ts';

export const LONGEST_WINDOW_YEARS = 5;
const EWMA_DECAY = 0.94;
/** The days before these carry under 1% of the weight. */
const EWMA_LEAST_DAYS = 75;
/** A long weekend may part a close from the day it stands for. */
const TOLERATED_GAP_DAYS = 5;

/** The history ends on or just before the surface's date. */
type LongRunVariance = (index: VolatilityIndexInputs, date: IsoDate) => number;

export const movingWindows = [0.5, 3, LONGEST_WINDOW_YEARS].map((years) =>
  reduced(
    `window-${years}`,
    `Moving window, ${years} years`,
    `its mean square over ${years} years`,
    movingWindow(years),
  ),
);

export const ewma = reduced('ewma', 'EWMA', `its exponentially weighted mean square (${EWMA_DECAY})`, ({ history }) => {
  if (history.length < EWMA_LEAST_DAYS) {
    throw new InputError(
      `The EWMA needs ${EWMA_LEAST_DAYS} closes of the volatility index; there are ${history.length}.`,
    );
  }
  // Equation 2.5.
  return history.reduce(
    (average, { level }) => EWMA_DECAY * average + (1 - EWMA_DECAY) * varianceOf(level),
    varianceOf(history[0].level),
  );
});

export const marketImplied = reduced(
  'market-implied',
  'Market-implied',
  'put-call parity on its options nearest one year',
  ({ forwards }, date) => {
    const [nearest] = forwards.toSorted((a, b) => Math.abs(a.years - 1) - Math.abs(b.years - 1));
    if (!nearest) throw new InputError(`There are no options on the volatility index for ${date}. Import its chain.`);
    // Equation 2.6: the strike at which call and put cost the same is the forward.
    return varianceOf(nearest.forward);
  },
);

/** Equation 2.4. */
function movingWindow(years: number): LongRunVariance {
  return ({ history }, date) => {
    const from = addMonths(date, -12 * years);
    if (daysBetween(from, history[0].date) > TOLERATED_GAP_DAYS) {
      throw new InputError(
        `The window needs the volatility index from ${from}; its history starts on ${history[0].date}.`,
      );
    }
    return mean(history.filter((close) => close.date > from).map(({ level }) => varianceOf(level)));
  };
}

function reduced(id: string, label: string, source: string, longRunVariance: LongRunVariance): ProcedureStep {
  return {
    id,
    label,
    description: `Starting level from the volatility index, long-run level from ${source}`,
    apply(plan, { model, request: { surface, volatilityIndex } }): void {
      if (!model.parameters.some(({ level }) => level?.of === 'start')) {
        throw new InputError(`${model.label} has no starting or long-run volatility to take from the index.`);
      }
      const history = historyUpTo(volatilityIndex, surface.date);
      const index = { history, forwards: volatilityIndex?.forwards ?? [] };
      for (const parameter of model.parameters) {
        if (!parameter.level) continue;
        const isStart = parameter.level.of === 'start';
        const variance = isStart ? varianceOf(history[history.length - 1].level) : longRunVariance(index, surface.date);
        const value = valueOfLevel(parameter, variance);
        plan.bounds[parameter.name] = [value, value];
      }
    },
  };
}

function historyUpTo(index: VolatilityIndexInputs | null, date: IsoDate): LevelHistory {
  const history = index?.history.filter((close) => close.date <= date) ?? [];
  const last = history.at(-1);
  if (!last || daysBetween(last.date, date) > TOLERATED_GAP_DAYS) {
    const found = last ? `its last close before is of ${last.date}` : 'import its history with --index-of';
    throw new InputError(`There is no level of the volatility index for ${date}: ${found}.`);
  }
  return history;
}

function varianceOf(points: number): number {
  return (points / 100) ** 2;
}
