import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { splitChanges } from '../../../engine/risk/day-change/split.ts';
import { changesBetween } from '../../../engine/risk/policy/changes.ts';
import type { FinishedRun } from '../../../engine/risk/run.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import type { DayChange } from '../../../presentation/over-time/day-change.ts';
import { loadFinishedRun } from '../../store/runs/runs.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import type { Context } from '../context.ts';
import { Archive, type ArchivedRun } from './archive.ts';

export interface DayChangeRequest {
  run?: string;
  /** By default, the run that speaks for the book's day before. */
  since?: string;
  /** By default, all. */
  trades?: string[];
}

export async function explainDayChange(context: Context, request: DayChangeRequest): Promise<DayChange> {
  const { db } = context;
  const archive = new Archive(db);
  const run = archive.find(request.run);
  const since = request.since === undefined ? dayBefore(archive, run) : archive.find(request.since);
  if (since.date >= run.date) {
    throw new InputError(`Run ${since.id} is of ${since.date}. Choose one of a day before ${run.date}.`);
  }
  const [earlier, later] = [since, run].map(({ id }) => loadFinishedRun(db, id));
  const onProgress = (fraction: number): void => context.progress(fraction, 'Repricing a change at a time');
  const trades = await splitChanges(earlier, later, indicesOf(later, request.trades), (steps) =>
    context.compute('priceSteps', steps, { onProgress }),
  );
  return {
    ...{ runId: run.id, date: run.date, synthetic: run.synthetic },
    since: { runId: since.id, date: since.date, status: archive.statusOf(since) },
    spots: later.inputs.markets.flatMap(({ underlying, surface }) => {
      const then = earlier.inputs.markets.find((market) => sameName(market.underlying, underlying));
      return then ? { underlying, before: then.surface.spot, after: surface.spot } : [];
    }),
    notes: notesOn(earlier, later),
    trades,
  };
}

function dayBefore(archive: Archive, run: ArchivedRun): ArchivedRun {
  for (const day of archive.daysUpTo(run)) if (day.run && day.date < run.date) return day.run;
  throw new InputError(`The book has no run of a day before ${run.date} to compare with.`);
}

function indicesOf({ header, assessment: { trades } }: FinishedRun, ids?: readonly string[]): number[] {
  if (!ids) return [...trades.keys()];
  const indices = new Map(trades.map(({ id }, index) => [id, index]));
  return [...new Set(ids)].map((id) => {
    const index = indices.get(id);
    if (index === undefined) throw new InputError(`Run ${header.id} has no trade "${id}".`);
    return index;
  });
}

function notesOn({ inputs: earlier }: FinishedRun, { inputs: later }: FinishedRun): string[] {
  const settings = changesBetween(earlier.policy, later.policy)
    .map(({ path }) => path)
    .filter((path) =>
      /^(basis|calibration|simulation|admission|anchoring|baskets|exclusions|referenceCell)/.test(path),
    );
  const releases = [...new Set([earlier.productVersion, later.productVersion])].filter(
    (one) => one !== PRODUCT_VERSION,
  );
  return [
    settings.length > 0 && `The two runs differ in ${formatSome(settings)}, which can move a price by itself.`,
    releases.length > 0 && `A run of release ${formatSome(releases)} is repriced here by ${PRODUCT_VERSION}.`,
  ].filter((note) => note !== false);
}
