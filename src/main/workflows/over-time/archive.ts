// A workspace's finished runs as the days of its books. Nothing is read or audited until it is asked for.
import { remembered } from '../../../common/remembered.ts';
import { InputError } from '../../../engine/errors.ts';
import { dateOf, type IsoDate } from '../../../engine/market/dates.ts';
import type { Money } from '../../../engine/risk/assessment.ts';
import type { FinishedRun } from '../../../engine/risk/run.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { type Decision, effectOf } from '../../signing/decision.ts';
import type { SignOffStatus, SignOffSummary } from '../../signing/sign-off.ts';
import type { Database } from '../../store/file/database.ts';
import { findFinishedHeader, listRunHeaders, loadRunBody } from '../../store/runs/runs.ts';
import { loadDecisions } from '../../store/sign-off/decisions.ts';
import { loadLedger } from '../signing/ledger.ts';
import { auditRun, signedRunIds, summariseAudit } from '../signing/state.ts';
import { loadRunRecord, loadTradeRecords, type RunRecord, type TradeRecords } from './run-record.ts';

export type ArchivedRun = FinishedRun['header'];

export interface BookDay {
  date: IsoDate;
  /** The one that speaks for the day. Undefined where all were rejected or superseded. */
  run: ArchivedRun | undefined;
  /** Those that hold decisions, that one first. */
  decided: ArchivedRun[];
}

/** The runs that can speak for a day, best first. */
const STANDING_ORDER: readonly SignOffStatus[] = ['approved', 'prepared', 'draft'];

export class Archive {
  /** Latest day first, and within a day the newest first. */
  readonly runs: ArchivedRun[];
  /** Of the runs that have signatures or should have, whether or not they can still be read. */
  readonly signedIds: string[];
  readonly #db: Database;
  readonly #signOffOf: (runId: string) => SignOffSummary | null;
  readonly #decisions = new Map<string, Map<string, Decision>>();

  constructor(db: Database) {
    this.#db = db;
    this.runs = listRunHeaders(db)
      .filter((header): header is ArchivedRun => header.headline !== null)
      .sort((a, b) => b.date.localeCompare(a.date));
    const ledger = loadLedger(db);
    this.signedIds = signedRunIds(ledger);
    const signed = new Set(this.signedIds);
    const audited = new Map<string, SignOffSummary>();
    this.#signOffOf = (id) =>
      signed.has(id) ? remembered(audited, id, () => summariseAudit(ledger, auditRun(db, ledger, id))) : null;
  }

  /** Takes what `findRunHeader` takes, and refuses a run whose figures cannot be relied on. */
  find(wanted?: string): ArchivedRun {
    const run = findFinishedHeader(this.#db, wanted);
    if (this.statusOf(run) !== 'altered') return run;
    throw new InputError(`Run ${run.id} was altered after it was signed. Verify the workspace, and restore a backup.`);
  }

  holds(runId: string): boolean {
    return this.runs.some(({ id }) => id === runId);
  }

  statusOf({ id }: Pick<ArchivedRun, 'id'>): SignOffStatus {
    return this.#signOffOf(id)?.status ?? 'draft';
  }

  /** Prepared or approved, and neither rejected, superseded nor altered since. */
  isSigned(run: ArchivedRun): boolean {
    return ['approved', 'prepared'].includes(this.statusOf(run));
  }

  /** Its signers are in a register that came with it, which this workspace cannot vouch for. */
  isSignedElsewhere({ id }: ArchivedRun): boolean {
    return this.#signOffOf(id)?.register?.isOwn === false;
  }

  /** Also where it was superseded afterwards. */
  wasRejected({ id }: ArchivedRun): boolean {
    return this.#signOffOf(id)?.signatures.some(({ step }) => step === 'reject') ?? false;
  }

  recordOf({ id }: ArchivedRun): RunRecord {
    return loadRunRecord(this.#db, id);
  }

  tradesOf({ id }: ArchivedRun): TradeRecords {
    return loadTradeRecords(this.#db, id);
  }

  /** By trade id. */
  decisionsOf({ id }: ArchivedRun): Map<string, Decision> {
    const load = (): Map<string, Decision> => new Map(loadDecisions(this.#db, id).map((one) => [one.tradeId, one]));
    return remembered(this.#decisions, id, load);
  }

  reserveAfterDecisions(run: ArchivedRun): Money[] {
    const decisions = [...this.decisionsOf(run).values()];
    if (decisions.every(({ adjustedMark }) => adjustedMark === null)) return run.headline.reserve;
    return effectOf(loadRunBody(this.#db, run.id, 'assessment'), this.recordOf(run).policy, decisions).after.reserve;
  }

  /** Those of one day that can speak for it, best first. */
  ranked(runs: readonly ArchivedRun[]): ArchivedRun[] {
    return STANDING_ORDER.flatMap((status) => runs.filter((run) => this.statusOf(run) === status));
  }

  /** Under one name a shared trade is enough. Under two, most of the trades must be shared, maturities included. */
  isSameBook(one: ArchivedRun, other: ArchivedRun): boolean {
    if (!mayBeSameBook(one, other)) return false;
    if (sameName(one.bookName, other.bookName)) {
      const share = (read: (run: ArchivedRun) => TradeRecords): boolean => {
        const [own, others] = [one, other].map(read);
        return [...own.keys()].some((id) => others.has(id));
      };
      // The exceptions are at hand, and mostly settle it.
      return share((run) => this.recordOf(run).exceptions) || share((run) => this.tradesOf(run));
    }
    const [own, others] = [one, other].map((run) => this.tradesOf(run));
    const shared = [...own.values()].filter(({ id, maturityDate }) => others.get(id)?.maturityDate === maturityDate);
    return 2 * shared.length > Math.max(own.size, others.size);
  }

  /**
   * The run's own day, with the runs that were made before it, and then its book's earlier days, latest first. Each day
   * is matched with the one after it, so that a book may turn over and change its name. Altered runs are left out.
   */
  *daysUpTo(run: ArchivedRun, isWanted = (_run: ArchivedRun): boolean => true): Generator<BookDay> {
    const earlier = this.runs.slice(this.runs.findIndex(({ id }) => id === run.id) + 1);
    const byDate = Map.groupBy(earlier, ({ date }) => date);
    let latest = run;
    for (const date of new Set([run.date, ...byDate.keys()])) {
      const next = latest;
      const candidates = (byDate.get(date) ?? []).filter(
        (each) => mayBeSameBook(next, each) && isWanted(each) && this.statusOf(each) !== 'altered',
      );
      const belongs = (each: ArchivedRun): boolean => this.isSameBook(next, each);
      const chosen = date === run.date ? run : this.ranked(candidates).find(belongs);
      const decided = [...candidates.filter((each) => each === chosen), ...candidates.filter((each) => each !== chosen)]
        .filter((each) => this.decisionsOf(each).size > 0)
        .filter(belongs);
      if (chosen || decided.length > 0) yield { date, run: chosen, decided };
      latest = chosen ?? latest;
    }
  }
}

/** As far as the headers tell, which spares opening other books' runs. */
function mayBeSameBook(one: ArchivedRun, other: ArchivedRun): boolean {
  if (one.synthetic !== other.synthetic) return false;
  if (sameName(one.bookName, other.bookName)) return true;
  const counts = [one.tradeCount, other.tradeCount];
  const sharesUnderlying = one.underlyings.some((name) => other.underlyings.some((each) => sameName(name, each)));
  return sharesUnderlying && 2 * Math.min(...counts) > Math.max(...counts);
}

/** An id begins with its run's valuation date. */
export function dateInRunId(id: string): IsoDate | null {
  return dateOf(Number(id.slice(0, 4)), Number(id.slice(4, 6)), Number(id.slice(6, 8)));
}
