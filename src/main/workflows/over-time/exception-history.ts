import { tradingDaysBetween } from '../../../engine/market/calendar.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import {
  type EarlierDecision,
  type ExceptionHistory,
  namedOwnerOf,
} from '../../../presentation/over-time/exception-history.ts';
import type { Database } from '../../store/file/database.ts';
import { Archive, type ArchivedRun } from './archive.ts';

interface Spell {
  id: string;
  since: IsoDate;
  earlier: EarlierDecision[];
  /** An earlier draft shows it closed. That stands unless the signed run before the draft shows it open. */
  isInDoubt: boolean;
}

export function loadExceptionHistories(
  db: Database,
  runId: string,
  ids?: readonly string[],
): Map<string, ExceptionHistory> {
  const archive = new Archive(db);
  return exceptionHistories(archive, archive.find(runId), ids);
}

/** By trade id, for each of the run's exceptions, or for those among `ids`. */
export function exceptionHistories(
  archive: Archive,
  run: ArchivedRun,
  ids?: readonly string[],
): Map<string, ExceptionHistory> {
  const { trades, exceptions, holidays } = archive.recordOf(run);
  const chosen = ids?.filter((id) => exceptions.has(id)) ?? [...exceptions];
  const decisions = archive.decisionsOf(run);
  return new Map(
    spellsOf(archive, run, chosen).map(({ id, since, earlier }) => {
      const own = earlier.filter(({ date }) => date >= since);
      const named = namedOwnerOf([decisions.get(id), ...own]);
      const owner = named ?? trades.get(id)?.trader ?? trades.get(id)?.desk ?? null;
      return [id, { since, age: tradingDaysBetween(since, run.date, holidays).length, owner, earlier: own }];
    }),
  );
}

/** Only a signed run closes what a signed run has left open, so that a trial under a looser policy resets no age. */
function spellsOf(archive: Archive, run: ArchivedRun, ids: readonly string[]): Spell[] {
  const spells = ids.map((id): Spell => ({ id, since: run.date, earlier: [], isInDoubt: false }));
  let open = spells;
  if (open.length === 0) return spells;
  const canTell = (each: ArchivedRun): boolean =>
    open.some(({ isInDoubt }) => !isInDoubt) || archive.statusOf(each) !== 'draft';
  for (const day of archive.daysUpTo(run, canTell)) {
    for (const { id, earlier } of open)
      earlier.push(...day.decided.flatMap((each) => decisionIn(archive, each, id, run)));
    if (!day.run) continue;
    const { exceptions } = archive.recordOf(day.run);
    const isSigned = archive.isSigned(day.run);
    if (isSigned) open = open.filter(({ id }) => exceptions.has(id));
    for (const spell of open) {
      spell.isInDoubt = !isSigned && (spell.isInDoubt || !exceptions.has(spell.id));
      if (!spell.isInDoubt) spell.since = day.date;
    }
    if (open.length === 0) break;
  }
  return spells;
}

function decisionIn(archive: Archive, run: ArchivedRun, id: string, latest: ArchivedRun): EarlierDecision[] {
  const decided = archive.decisionsOf(run).get(id);
  const trade = decided && archive.recordOf(run).trades.get(id);
  if (!decided || !trade) return [];
  const { tradeId: _tradeId, ...decision } = decided;
  const { mark, independent, difference, currency, terms } = trade;
  const status = archive.wasRejected(run) ? 'rejected' : archive.statusOf(run);
  return [
    {
      runId: run.id,
      date: run.date,
      status,
      ...decision,
      mark,
      independent,
      difference,
      currency,
      hasOtherTerms: terms !== archive.recordOf(latest).trades.get(id)?.terms,
    },
  ];
}
