// The time steps between a grid's dates. Each refinement level halves the longer steps of the one before, so a cell
// that needs short steps still shares its Brownian path with the cells that do not.
import { InputError } from '../../errors.ts';
import { forwardAt, type TermStructure } from '../../market/term-structure.ts';
import type { SimulationSettings } from '../settings.ts';

export interface TimeSteps {
  /** The steps' boundaries in years, from 0. */
  times: Float64Array;
  /** By step: the change in the log forward. */
  growths: Float64Array;
  /** By step: 1 where it ends on a date of the grid. */
  closesDate: Uint8Array;
  /** By step of the level before: 1 where this one halves it. */
  halved: Uint8Array;
}

const DAY = 1 / 365;
/** Over a weekend. Level 1 halves weekends, and from level 2 every day is halved, whether a year has 365 or 250. */
const LONGEST_STEP_OF_LEVEL_0 = 3.2 * DAY;
export const FINEST_LEVEL = 5;
/** A longer gap is no holiday but a grid without trading days. */
const LONGEST_HOLIDAY = 6.5 * DAY;
export const USUAL_STEPS_PER_YEAR = 250;
/** A block's normals for this many steps take 130 MB. */
const MOST_STEPS = 200_000;

export function longestStepOf(level: number): number {
  return LONGEST_STEP_OF_LEVEL_0 / 2 ** level;
}

/** By refinement level. */
export function buildTimeSteps(
  dates: readonly number[],
  curves: TermStructure,
  settings: SimulationSettings,
  finestLevel: number,
): TimeSteps[] {
  let steps: Steps = { times: [...dates], closesDate: dates.slice(1).map(() => 1) };
  const levels: TimeSteps[] = [];
  for (let level = 0; level <= finestLevel; level++) {
    const parts = steps.closesDate.map((_, step) => {
      const years = steps.times[step + 1] - steps.times[step];
      return level === 0 ? stepsWithin(years, settings) : 1 + Number(years > longestStepOf(level));
    });
    steps = divide(steps, parts);
    const logForwards = steps.times.map((time) => Math.log(forwardAt(curves, time) / curves.spot));
    levels.push({
      times: Float64Array.from(steps.times),
      growths: Float64Array.from(steps.closesDate, (_, step) => logForwards[step + 1] - logForwards[step]),
      closesDate: Uint8Array.from(steps.closesDate),
      halved: Uint8Array.from(parts, (count) => count - 1),
    });
  }
  return levels;
}

function stepsWithin(years: number, { scheme, stepsPerYear }: SimulationSettings): number {
  const isLeftToScheme = stepsPerYear === null || scheme === 'auto';
  const usual = isLeftToScheme && years > LONGEST_HOLIDAY ? USUAL_STEPS_PER_YEAR : 0;
  return Math.max(Math.ceil(years * Math.max(usual, stepsPerYear ?? 0) - 1e-6), 1);
}

interface Steps {
  times: number[];
  closesDate: number[];
}

function divide({ times, closesDate }: Steps, parts: readonly number[]): Steps {
  const divided: Steps = { times: [0], closesDate: [] };
  for (const [step, count] of parts.entries()) {
    if (divided.closesDate.length + count > MOST_STEPS) {
      throw new InputError(`A path would take over ${MOST_STEPS} steps. Use fewer steps a year or a shorter maturity.`);
    }
    for (let part = 1; part < count; part++) {
      divided.times.push(times[step] + ((times[step + 1] - times[step]) * part) / count);
      divided.closesDate.push(0);
    }
    divided.times.push(times[step + 1]);
    divided.closesDate.push(closesDate[step]);
  }
  return divided;
}
