// The little of a run that comparisons over time need. A large run takes long to parse, so this much is remembered.

import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Coverage, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { comparableTerms } from '../../../engine/risk/changes.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { checkKindOf, judgedRangeOf } from '../../../engine/risk/summary.ts';
import type { MarkOnDay } from '../../../presentation/over-time/timeline.ts';
import { exceptionsOf } from '../../signing/decision.ts';
import type { Database } from '../../store/file/database.ts';
import { keptUntilOutsideWrite } from '../../store/file/memory.ts';
import { loadRunBody } from '../../store/runs/runs.ts';

/** Over all the runs whose every trade is remembered. */
export const MOST_TRADES_REMEMBERED = 300_000;

export interface TradeRecord
  extends MarkOnDay,
    Pick<TradeAssessment, 'id' | 'description' | 'desk' | 'trader' | 'maturityDate'> {
  /** Null for a row that could not be read. */
  terms: string | null;
  lean: NonNullable<TradeAssessment['check']>['lean'];
}

/** By trade id. */
export type TradeRecords = Map<string, TradeRecord>;

export interface RunRecord {
  exceptions: TradeRecords;
  /** The run that it was compared with, and those of its exceptions that had the same verdict there. */
  previous: { id: string; exceptions: Set<string> } | null;
  policy: Policy;
  coverage: Coverage;
  /** The days on which all its markets are shut. */
  holidays: Set<IsoDate>;
}

interface Memory {
  records: Map<string, RunRecord>;
  /** The last used come last. */
  trades: Map<string, TradeRecords>;
}

/** This connection never changes a finished run, so what it has read holds until another connection writes. */
const memoryOf = keptUntilOutsideWrite<Memory>(() => ({ records: new Map(), trades: new Map() }));

/** It is small enough to be kept of every run, so an old exception's history is read only once. */
export function loadRunRecord(db: Database, runId: string): RunRecord {
  const memory = memoryOf(db);
  return memory.records.get(runId) ?? readInto(memory, db, runId).record;
}

export function loadTradeRecords(db: Database, runId: string): TradeRecords {
  const memory = memoryOf(db);
  return keep(memory, runId, memory.trades.get(runId) ?? readInto(memory, db, runId).trades);
}

function keep({ trades: kept }: Memory, runId: string, trades: TradeRecords): TradeRecords {
  kept.delete(runId);
  let held = trades.size;
  for (const [id, { size }] of [...kept].reverse()) {
    held += size;
    if (held > MOST_TRADES_REMEMBERED) kept.delete(id);
  }
  kept.set(runId, trades);
  return trades;
}

function readInto(memory: Memory, db: Database, runId: string): { record: RunRecord; trades: TradeRecords } {
  const { policy, markets, previous } = loadRunBody(db, runId, 'inputs');
  const assessment = loadRunBody(db, runId, 'assessment');
  const [holidays = [], ...others] = markets.map((market) => market.holidays);
  const exceptions = exceptionsOf(assessment, policy);
  const verdicts = new Map(previous?.trades.map(({ id, verdict }) => [id, verdict]));
  const inherited = exceptions.filter(({ id, verdict }) => verdicts.get(id) === verdict);
  const record = {
    exceptions: recordsOf(exceptions),
    previous: previous && { id: previous.id, exceptions: new Set(inherited.map(({ id }) => id)) },
    policy,
    coverage: assessment.coverage,
    holidays: new Set(holidays.filter((day) => others.every((own) => own.includes(day)))),
  };
  memory.records.set(runId, record);
  return { record, trades: keep(memory, runId, recordsOf(assessment.trades)) };
}

function recordsOf(trades: readonly TradeAssessment[]): TradeRecords {
  return new Map(trades.map((trade) => [trade.id, recordOf(trade)]));
}

function recordOf(trade: TradeAssessment): TradeRecord {
  const { id, description, desk, trader, maturityDate, currency, mark, verdict, check, alerts } = trade;
  const range = judgedRangeOf(trade);
  return {
    ...{ id, description, desk, trader, maturityDate, currency, mark, verdict },
    terms: maturityDate === null ? null : comparableTerms(trade),
    independent: range?.price ?? null,
    low: range?.low ?? null,
    high: range?.high ?? null,
    difference: check?.money ?? null,
    lean: check?.lean ?? null,
    isExternal: checkKindOf(trade) === 'external',
    isStale: alerts.some(({ kind }) => kind === 'stale-mark'),
  };
}

export function haveOtherTerms(one?: TradeRecord, other?: TradeRecord): boolean {
  return Boolean(one?.terms && other?.terms) && one?.terms !== other?.terms;
}
