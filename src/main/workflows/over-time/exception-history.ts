import { tradingDaysBetween } from '../../../engine/market/calendar.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import {
  type EarlierDecision,
  type ExceptionHistory,
  namedOwnerOf,
} from '../../../presentation/over-time/exception-history.ts';
import type { Database } from '../../store/file/database.ts';
import { Archive, type ArchivedRun, dateInRunId } from './archive.ts';
import { haveOtherTerms } from './run-record.ts';

interface Spell {
  id: string;
  /** The earliest that has it open. */
  first: ArchivedRun;
  /** No earlier day shows it closed. */
  isUnbroken: boolean;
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
  const { exceptions, holidays } = archive.recordOf(run);
  const chosen = ids?.filter((id) => exceptions.has(id)) ?? [...exceptions.keys()];
  const decisions = archive.decisionsOf(run);
  return new Map(
    spellsOf(archive, run, chosen).map(({ id, first, isUnbroken, earlier }) => {
      const unseen = isUnbroken ? unseenDayOf(archive, first, id) : undefined;
      const since = unseen ?? first.date;
      const own = earlier.filter(({ date }) => date >= since);
      const named = namedOwnerOf([decisions.get(id), ...own]);
      const owner = named ?? exceptions.get(id)?.trader ?? exceptions.get(id)?.desk ?? null;
      const age = tradingDaysBetween(since, run.date, holidays).length;
      return [id, { since, age, mayBeOlder: unseen !== undefined, owner, earlier: own }];
    }),
  );
}

/** Only a signed run closes what a signed run has left open, so that a trial under a looser policy resets no age. */
function spellsOf(archive: Archive, run: ArchivedRun, ids: readonly string[]): Spell[] {
  const spells = ids.map((id): Spell => ({ id, first: run, isUnbroken: true, earlier: [], isInDoubt: false }));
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
    for (const spell of open) {
      spell.isInDoubt = !isSigned && (spell.isInDoubt || !exceptions.has(spell.id));
      spell.isUnbroken = !spell.isInDoubt && exceptions.has(spell.id);
      if (spell.isUnbroken) spell.first = day.run;
    }
    if (isSigned) open = open.filter(({ isUnbroken }) => isUnbroken);
    if (open.length === 0) break;
  }
  return spells;
}

/** A run that came in an evidence file still tells of the one before it, which stayed at home. */
function unseenDayOf(archive: Archive, first: ArchivedRun, id: string): IsoDate | undefined {
  const { previous } = archive.recordOf(first);
  const reconfirmed = archive.decisionsOf(first).get(id)?.reconfirms;
  const runIds = [previous?.exceptions.has(id) && previous.id, reconfirmed];
  return runIds
    .flatMap((runId) => (runId && !archive.holds(runId) && dateInRunId(runId)) || [])
    .filter((date) => date < first.date)
    .sort()[0];
}

function decisionIn(archive: Archive, run: ArchivedRun, id: string, latest: ArchivedRun): EarlierDecision[] {
  const decided = archive.decisionsOf(run).get(id);
  const trade = decided && (archive.recordOf(run).exceptions.get(id) ?? archive.tradesOf(run).get(id));
  if (!decided || !trade) return [];
  const { tradeId: _tradeId, ...decision } = decided;
  const { mark, independent, difference, currency } = trade;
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
      hasOtherTerms: haveOtherTerms(trade, archive.recordOf(latest).exceptions.get(id)),
    },
  ];
}
