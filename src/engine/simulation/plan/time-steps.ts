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
  /** The level that this one refines, and by step of that level how often it is halved. Null for level 0. */
  refines: { level: number; halvings: Uint8Array } | null;
}

const DAY = 1 / 365;
/** Over a weekend. Level 1 halves weekends, and from level 2 every day is halved, whether a year has 365 or 250. */
const LONGEST_STEP_OF_LEVEL_0 = 3.2 * DAY;
export const FINEST_LEVEL = 5;
/**
 * Add this to a level for its graded form, whose first weeks are finer still. A local vol is steepest there, since its
 * smile is as narrow as the spot's distribution.
 */
export const GRADED = FINEST_LEVEL + 1;
/** A graded step is at most this share of the time that has passed, counted from a little before today. */
const GRADING = { share: 1 / 48, headStart: 2 * DAY };
/** A longer gap is no holiday but a grid without trading days. */
const LONGEST_HOLIDAY = 6.5 * DAY;
export const USUAL_STEPS_PER_YEAR = 250;
/** A block's normals for this many steps take 130 MB. */
const MOST_STEPS = 200_000;

export function longestStepOf(level: number): number {
  return LONGEST_STEP_OF_LEVEL_0 / 2 ** level;
}

/** By refinement level. Only the `wanted` levels and those that they refine are there. */
export function buildTimeSteps(
  dates: readonly number[],
  curves: TermStructure,
  settings: SimulationSettings,
  wanted: readonly number[],
): TimeSteps[] {
  const levels: TimeSteps[] = [];
  const build = (level: number): TimeSteps => {
    if (levels[level]) return levels[level];
    const coarser = level >= GRADED ? level - GRADED : level - 1;
    const whole: Steps = level === 0 ? { times: dates, closesDate: dates.slice(1).map(() => 1) } : build(coarser);
    const parts = Array.from(whole.closesDate, (_, step) =>
      partsOf(whole.times[step], whole.times[step + 1], level, settings),
    );
    const { times, closesDate } = divide(whole, parts);
    const logForwards = times.map((time) => Math.log(forwardAt(curves, time) / curves.spot));
    levels[level] = {
      times: Float64Array.from(times),
      growths: Float64Array.from(closesDate, (_, step) => logForwards[step + 1] - logForwards[step]),
      closesDate: Uint8Array.from(closesDate),
      refines: level === 0 ? null : { level: coarser, halvings: Uint8Array.from(parts, Math.log2) },
    };
    return levels[level];
  };
  for (const level of wanted) build(level);
  return levels;
}

function partsOf(start: number, end: number, level: number, settings: SimulationSettings): number {
  const years = end - start;
  if (level === 0) return stepsWithin(years, settings);
  if (level < GRADED) return years > longestStepOf(level) ? 2 : 1;
  return 2 ** Math.max(Math.ceil(Math.log2(years / (GRADING.share * (start + GRADING.headStart))) - 1e-6), 0);
}

function stepsWithin(years: number, { scheme, stepsPerYear }: SimulationSettings): number {
  const isLeftToScheme = stepsPerYear === null || scheme === 'auto';
  const usual = isLeftToScheme && years > LONGEST_HOLIDAY ? USUAL_STEPS_PER_YEAR : 0;
  return Math.max(Math.ceil(years * Math.max(usual, stepsPerYear ?? 0) - 1e-6), 1);
}

interface Steps {
  times: ArrayLike<number>;
  closesDate: ArrayLike<number>;
}

function divide({ times, closesDate }: Steps, parts: readonly number[]): Record<keyof Steps, number[]> {
  const divided: Record<keyof Steps, number[]> = { times: [0], closesDate: [] };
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
