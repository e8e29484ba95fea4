// The surface of American quotes, or of vols with no forwards, depends on the dividends, which may come later or change.
import { InputError } from '../../../engine/errors.ts';
import { buildSurface } from '../../../engine/market/building/surface-builder.ts';
import { type Dividend, dividendsUpTo } from '../../../engine/market/dividends.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import { accountOf } from '../../import/market/days/days.ts';
import { createPause } from '../../import/market/pacing.ts';
import { transact } from '../../store/file/database.ts';
import { selectDayAsRead, selectDividendsUsed } from '../../store/market/american-days.ts';
import { type MarketDay, selectDays } from '../../store/market/days.ts';
import type { Context } from '../context.ts';
import { loadMarketDay } from './days.ts';
import { dividendsAfter, isSameName } from './records.ts';
import { type StoredDay, storeDay } from './store-market.ts';

function isOutdated(context: Context, { id, underlying, date, surface: { slices } }: MarketDay): boolean {
  const used = selectDividendsUsed(context.db, id);
  const relevant = (dividends: Dividend[]): string =>
    JSON.stringify(dividendsUpTo(dividends, date, slices[slices.length - 1].expiry));
  return used !== null && relevant(used) !== relevant(dividendsAfter(context, underlying, date));
}

export function findOutdatedDividends(context: Context, day: MarketDay): DataFinding[] {
  if (!isOutdated(context, day)) return [];
  const message =
    'The surface was built with other dividends than the workspace now has. ' +
    'Import the quotes or the dividends again.';
  return [{ kind: 'american-dividends', severity: 'warning', message }];
}

/** Each such day of these underlyings whose dividends have changed gets a new version. */
export async function convertAgain(
  context: Context,
  underlyings: readonly string[],
): Promise<{ days: StoredDay[]; notes: DataFinding[] }> {
  const { db } = context;
  const pause = createPause(context.signal, context.progress);
  const american = selectDays(db).filter(
    ({ id, underlying }) => underlyings.some((name) => isSameName(name, underlying)) && selectDividendsUsed(db, id),
  );
  const days: StoredDay[] = [];
  const notes: DataFinding[] = [];
  for (const [at, { underlying, date }] of american.entries()) {
    await pause(at / american.length, `Converting the quotes of ${date} with the new dividends`);
    const day = loadMarketDay(context, underlying, date);
    if (!isOutdated(context, day)) continue;
    try {
      days.push(convertDay(context, day));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The quotes of ${underlying} on ${date} stay as they were. ${error.message}`;
      notes.push({ kind: 'american-dividends', severity: 'warning', message });
    }
  }
  for (const underlying of new Set(days.map((day) => day.underlying))) {
    const message = `The surfaces of ${underlying} rest on its dividends, and are built again as new versions.`;
    notes.push({ kind: 'converted-again', severity: 'info', message });
  }
  return { days, notes };
}

function convertDay(context: Context, { id, underlying, date, synthetic, sources }: MarketDay): StoredDay {
  const before = selectDayAsRead(context.db, id);
  const asRead = { ...before, quoted: { ...before.quoted, dividends: dividendsAfter(context, underlying, date) } };
  const built = buildSurface(asRead.quoted);
  if (!built.surface) throw new InputError('With these dividends, none of them is usable.');
  const day = {
    ...{ ...accountOf(built, asRead), surface: built.surface, asRead, synthetic },
    spotIsImplied: asRead.quoted.spot === undefined,
    sources: [...sources.keys()],
  };
  return transact(context.db, () => {
    const stored = storeDay(context, underlying, day, sources);
    const { version } = stored;
    const summary = `Built the surface of ${underlying} on ${date} with new dividends: version ${version}`;
    context.log('market.import', { summary, underlying, sources, corrected: [{ date, version }] });
    return stored;
  });
}
