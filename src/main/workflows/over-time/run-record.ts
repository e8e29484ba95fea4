// The little of a run that comparisons over time need. A large run takes long to parse, so this much is remembered.
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Coverage, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { comparableTerms } from '../../../engine/risk/changes.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { checkKindOf, judgedRangeOf } from '../../../engine/risk/summary.ts';
import type { MarkOnDay } from '../../../presentation/over-time/timeline.ts';
import { exceptionsOf } from '../../signing/decision.ts';
import type { Database } from '../../store/file/database.ts';
import { loadRunBody } from '../../store/runs/runs.ts';

/** Over all the runs that are remembered: about 100 MB. */
const MOST_TRADES_REMEMBERED = 300_000;

export interface TradeRecord
  extends MarkOnDay,
    Pick<TradeAssessment, 'id' | 'description' | 'desk' | 'trader' | 'maturityDate'> {
  /** Null for a row that could not be read. */
  terms: string | null;
  lean: NonNullable<TradeAssessment['check']>['lean'];
}

export interface RunRecord {
  trades: Map<string, TradeRecord>;
  /** By trade id. */
  exceptions: Set<string>;
  /** The run that it was compared with, and those of its exceptions that had the same verdict there. */
  previous: { id: string; exceptions: Set<string> } | null;
  policy: Policy;
  coverage: Coverage;
  /** The days on which all its markets are shut. */
  holidays: Set<IsoDate>;
}

const remembered = new WeakMap<Database, { dataVersion: unknown; records: Map<string, RunRecord> }>();

/** This connection never changes a finished run, so a record holds until another connection writes. */
export function loadRunRecord(db: Database, runId: string): RunRecord {
  const dataVersion = db.pragma('data_version', { simple: true });
  const known = remembered.get(db);
  const records = known && known.dataVersion === dataVersion ? known.records : new Map<string, RunRecord>();
  remembered.set(db, { dataVersion, records });
  const record = records.get(runId) ?? readRunRecord(db, runId);
  records.delete(runId);
  records.set(runId, record);
  let held = 0;
  for (const [id, { trades }] of [...records].reverse()) {
    held += trades.size;
    if (held > MOST_TRADES_REMEMBERED && id !== runId) records.delete(id);
  }
  return record;
}

function readRunRecord(db: Database, runId: string): RunRecord {
  const { policy, markets, previous } = loadRunBody(db, runId, 'inputs');
  const assessment = loadRunBody(db, runId, 'assessment');
  const [holidays = [], ...others] = markets.map((market) => market.holidays);
  const exceptions = exceptionsOf(assessment, policy);
  const verdicts = new Map(previous?.trades.map(({ id, verdict }) => [id, verdict]));
  const inherited = exceptions.filter(({ id, verdict }) => verdicts.get(id) === verdict);
  return {
    trades: new Map(assessment.trades.map((trade) => [trade.id, recordOf(trade)])),
    exceptions: new Set(exceptions.map(({ id }) => id)),
    previous: previous && { id: previous.id, exceptions: new Set(inherited.map(({ id }) => id)) },
    policy,
    coverage: assessment.coverage,
    holidays: new Set(holidays.filter((day) => others.every((own) => own.includes(day)))),
  };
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
