import { formatCount } from '../../../common/format.ts';
import type { PreviousFit } from '../../../engine/calibration/request.ts';
import { InputError } from '../../../engine/errors.ts';
import type { DayFits, StudyDay } from '../../../engine/studies/day.ts';
import type { StudyDefinition } from '../../../engine/studies/definition.ts';
import { type Database, transact } from '../../store/file/database.ts';
import {
  deleteUnusedStudyResults,
  hasStudyResult,
  insertStudyResult,
  saveStudyPlan,
  selectDayWithFits,
} from '../../store/studies.ts';
import type { Context } from '../context.ts';
import { loadMarketDay } from '../market/days.ts';
import { checkDefinition, studyIdOf } from './define.ts';
import { type DayInputs, followsPreviousDay, gatherDays, marketStampOf } from './inputs.ts';

export interface StudyReceipt {
  id: string;
  computedDays: number;
  /** Those that were stored already, by this study or another. */
  reusedDays: number;
}

const runningByWorkspace = new WeakMap<Database, Set<string>>();

/** In this process. */
export function runningStudies({ db }: Context): Set<string> {
  const running = runningByWorkspace.get(db) ?? new Set();
  runningByWorkspace.set(db, running);
  return running;
}

/** Computes the days that are not stored yet, and stores each as it finishes. To resume a study, run it again. */
export async function runStudy(context: Context, definition: StudyDefinition): Promise<StudyReceipt> {
  const id = studyIdOf(definition);
  const running = runningStudies(context);
  if (running.has(id)) throw new InputError('This study is already running.');
  running.add(id);
  try {
    const days = startStudy(context, id, definition);
    const due = [...days.keys()].filter((index) => !hasStudyResult(context.db, days[index].inputHash));
    await computeDays(context, definition, days, due);
    transact(context.db, () => {
      deleteUnusedStudyResults(context.db);
      const size = `${formatCount(days.length, 'day')}, ${due.length} of them computed anew`;
      const summary = `Study ${id} finished: ${size}`;
      context.log('study.finish', { summary, studyId: id });
    });
    return { id, computedDays: due.length, reusedDays: days.length - due.length };
  } finally {
    running.delete(id);
  }
}

function startStudy(context: Context, id: string, definition: StudyDefinition): DayInputs[] {
  checkDefinition(definition);
  loadMarketDay(context, definition.underlying);
  const marketStamp = marketStampOf(context, definition);
  const days = gatherDays(context, definition);
  transact(context.db, () => {
    saveStudyPlan(context.db, { id, definition, startedAt: context.now(), marketStamp }, days);
    const summary = `Study ${id} started: ${definition.preset} of ${definition.underlying}`;
    context.log('study.start', { summary, studyId: id });
  });
  context.changed();
  return days;
}

/** A day's result depends on its inputs alone, so how many run at once changes nothing but the speed. */
async function computeDays(
  context: Context,
  definition: StudyDefinition,
  days: DayInputs[],
  due: number[],
): Promise<void> {
  const fitsOn = fitsReader(context, definition, days);
  const waiting = due.toReversed();
  let finished = days.length - due.length;
  const report = (): void => context.progress(finished / days.length, `${finished} of ${days.length} days`);
  const work = async (): Promise<void> => {
    for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
      context.signal.throwIfAborted();
      const { calibration, positions, ...day } = days[index];
      const [previousFits, fits] = await Promise.all([index > 0 ? fitsOn(index - 1) : null, fitsOn(index)]);
      const request = { definition, day, surface: calibration.surface, fits, previousFits, positions };
      const result = await context.compute('completeStudyDay', request);
      transact(context.db, () => insertStudyResult(context.db, day, result));
      finished++;
      report();
      context.changed();
    }
  };
  report();
  // Twice the threads: a day that waits for its neighbour's fits, or for the disk, leaves no core idle.
  await Promise.all(Array.from({ length: 2 * context.threads }, work));
}

/** Each day is calibrated once, and not at all where a stored day was fitted from the same inputs. */
function fitsReader(
  context: Context,
  definition: StudyDefinition,
  days: DayInputs[],
): (index: number) => Promise<DayFits> {
  const started = new Map<number, Promise<DayFits>>();
  const obtain = async (index: number): Promise<DayFits> => {
    const stored = selectDayWithFits(context.db, days[index].fitHash);
    if (stored) return fitsOfDay(stored);
    const earlier = index > 0 && followsPreviousDay(definition) ? await fitsOn(index - 1) : null;
    return context.compute('fitStudyDay', { ...days[index].calibration, previousFits: startsFrom(earlier) });
  };
  const fitsOn = (index: number): Promise<DayFits> => {
    const fits = started.get(index) ?? obtain(index);
    started.set(index, fits);
    return fits;
  };
  return fitsOn;
}

function fitsOfDay({ sample, cells }: StudyDay): DayFits {
  return {
    sample,
    cells: cells.map(({ outOfSampleErrors: _errors, prices: _prices, pricingFailure: _failure, ...fit }) => fit),
  };
}

function startsFrom(earlier: DayFits | null): PreviousFit[] {
  return (earlier?.cells ?? [])
    .filter((cell) => cell.failure === null)
    .map(({ model, functional, procedure, parameters }) => ({ model, functional, procedure, parameters }));
}
