// The time steps of a grid. Each refinement level halves the longer steps of the one before, so a cell that needs short
// steps still shares its Brownian path with the cells that do not. A stride is a step over several dates.
import { InputError } from '../../errors.ts';
import { forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { SAME_TIME } from '../../payoff/grid.ts';
import type { SimulationSettings } from '../settings.ts';
import { coarserLevelOf, DAY, endOfWeek, FIRST_STRIDE_WEEK, finenessOf, GRADINGS, longestDayAfter } from './levels.ts';

export interface TimeSteps {
  /** The steps' boundaries in years, from 0. The last stride may end after the last date. */
  times: Float64Array;
  /** By step: the change in the log forward. */
  growths: Float64Array;
  stops: Stops;
  /** The level that this one refines, and by step of that level how often it is halved. */
  refines: { level: number; halvings: Uint8Array } | null;
}

/** The ends of the steps, and the dates within them. */
interface Stops {
  /** From 0, which is no stop. */
  times: Float64Array;
  /** The change in the log forward since the step began. */
  growths: Float64Array;
  /** 1 where it is a date of the grid. */
  closesDate: Uint8Array;
  /** By step. */
  counts: Uint32Array;
}

const FIRST_STRIDE_AT = endOfWeek(FIRST_STRIDE_WEEK);
/** A date this near the end of a step is that end. No two dates can both be. */
const AT_END = SAME_TIME / 2;
/** A grading counts the time from this long before today. */
const HEAD_START = 2 * DAY;
/** A longer gap is no holiday but a grid without trading days. */
const LONGEST_HOLIDAY = 6.5 * DAY;
export const USUAL_STEPS_PER_YEAR = 250;
/** A block's normals for this many steps take 130 MB. */
const MOST_STEPS = 200_000;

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
    const coarser = coarserLevelOf(level);
    const whole = coarser === null ? coarsestTimes(dates, level) : [...build(coarser).times];
    const parts = whole.slice(1).map((end, step) => partsOf(whole[step], end, level, settings));
    const times = divide(whole, parts);
    const refines = coarser === null ? null : { level: coarser, halvings: Uint8Array.from(parts, Math.log2) };
    levels[level] = { times: Float64Array.from(times), ...withDates(times, dates, curves), refines };
    return levels[level];
  };
  for (const level of wanted) build(level);
  return levels;
}

/** Strides end at fixed times, so that a path does not depend on how far the book reaches. */
function coarsestTimes(dates: readonly number[], level: number): number[] {
  const horizon = dates[dates.length - 1];
  const early = dates.filter((date) => date < FIRST_STRIDE_AT - AT_END);
  if (finenessOf(level).stride === null || early.length === dates.length) return [...dates];
  const ends = [FIRST_STRIDE_AT];
  while (horizon > ends[ends.length - 1] + AT_END) ends.push(endOfWeek(FIRST_STRIDE_WEEK + ends.length));
  return [...early, ...ends];
}

function partsOf(start: number, end: number, level: number, settings: SimulationSettings): number {
  const { halvings, grading, stride } = finenessOf(level);
  const years = end - start;
  if (grading !== null) {
    return 2 ** Math.max(Math.ceil(Math.log2(years / (GRADINGS[grading] * (start + HEAD_START))) - 1e-6), 0);
  }
  if (stride !== null && end > FIRST_STRIDE_AT) return halvings === 0 && stride > 0 ? 2 : 1;
  if (halvings > 0) return years > longestDayAfter(halvings) ? 2 : 1;
  return stride ? 1 : stepsWithin(years, settings);
}

function stepsWithin(years: number, { scheme, stepsPerYear }: SimulationSettings): number {
  const isLeftToScheme = stepsPerYear === null || scheme === 'auto';
  const usual = isLeftToScheme && years > LONGEST_HOLIDAY ? USUAL_STEPS_PER_YEAR : 0;
  return Math.max(Math.ceil(years * Math.max(usual, stepsPerYear ?? 0) - 1e-6), 1);
}

function divide(times: readonly number[], parts: readonly number[]): number[] {
  const divided = [0];
  for (const [step, count] of parts.entries()) {
    if (divided.length - 1 + count > MOST_STEPS) {
      throw new InputError(`A path would take over ${MOST_STEPS} steps. Use fewer steps a year or a shorter maturity.`);
    }
    for (let part = 1; part < count; part++)
      divided.push(times[step] + ((times[step + 1] - times[step]) * part) / count);
    divided.push(times[step + 1]);
  }
  return divided;
}

function withDates(
  times: readonly number[],
  dates: readonly number[],
  curves: TermStructure,
): Pick<TimeSteps, 'growths' | 'stops'> {
  const logForwardAt = (time: number): number => Math.log(forwardAt(curves, time) / curves.spot);
  const stops = { times: [0], growths: [] as number[], closesDate: [] as number[] };
  const counts = new Uint32Array(times.length - 1);
  const growths = new Float64Array(counts.length);
  let [date, atStart] = [1, logForwardAt(0)];
  for (const step of counts.keys()) {
    const end = times[step + 1];
    for (let isAtEnd = false; !isAtEnd; counts[step]++) {
      const isDate = dates[date] <= end + AT_END;
      isAtEnd = !(dates[date] < end - AT_END);
      const logForward = logForwardAt(isDate ? dates[date] : end);
      growths[step] = logForward - atStart;
      stops.times.push(isAtEnd ? end : dates[date]);
      stops.growths.push(growths[step]);
      stops.closesDate.push(Number(isDate));
      if (isDate) date++;
      if (isAtEnd) atStart = logForward;
    }
  }
  const [stopTimes, stopGrowths] = [stops.times, stops.growths].map((each) => Float64Array.from(each));
  return {
    growths,
    stops: { times: stopTimes, growths: stopGrowths, closesDate: Uint8Array.from(stops.closesDate), counts },
  };
}
