import type { Row } from '../../../payoff/expressions.ts';
import type { Monitoring } from '../../../payoff/paths.ts';
import type { PayoffScope } from '../../../payoff/payoff.ts';
import type { BaseContract } from '../../contract-rule.ts';
import type { Payment } from '../../resolution.ts';
import type { Conditions } from './term-sheet.ts';

interface Observation extends Conditions {
  time: number;
  paidInYears: number;
}

/** The chance of a call up to one of the observations to come, that of repaying less than 1, or the years to repayment. */
export type NoteForecast = { kind: 'called-by'; observation: number } | { kind: 'loss' } | { kind: 'life' };

/** One unit of notional of a note that has not been called. `maturity` is its last observation. */
export interface NoteContract extends BaseContract {
  kind: 'autocall';
  /** Those still to come, rising. There is at least one. */
  observations: Observation[];
  memory: boolean;
  /** The coupons in memory. */
  owed: number;
  /** Coupons that were earned and are not yet paid, net of the funding spread. */
  due: Payment[];
  strike: number;
  /** Null where the put is live: it has knocked in, or never had a barrier. */
  barrier: number | null;
  monitoring: Monitoring;
  fundingSpread: number;
  /** Its price is then this figure, and not its value. */
  forecast?: NoteForecast;
}

/** A note's view of the paths: both logarithms are measured from the spot at its start. */
interface Gauge {
  logOf(row: Row): Row;
  logLevel(level: number): number;
}

export function gaugeOf({ start }: NoteContract, { rows, paths, spot }: PayoffScope): Gauge {
  if (start === 0) return { logOf: (row) => row, logLevel: (level) => Math.log(level / spot) };
  return { logOf: (row) => rows.combine(1, row, -1, paths.logSpot(start)), logLevel: Math.log };
}

/** What the put takes from the repayment of a note that is never called. */
export function lossOf(contract: NoteContract, scope: PayoffScope): Row {
  const { strike, barrier, monitoring, start, maturity } = contract;
  const { rows, paths } = scope;
  const { logOf, logLevel } = gaugeOf(contract, scope);
  const put = rows.ramp(rows.exp(logOf(paths.logSpot(maturity)), 1, -logLevel(strike)), -1, 1);
  if (barrier === null) return put;
  const lowest = paths.extreme({ side: -1, monitoring, start, maturity });
  return lowest === null ? rows.constant(0) : rows.choose(logOf(lowest), -1, logLevel(barrier), put, rows.constant(0));
}

/** What `valueAt` gives for the observation that calls the note, and `uncalled` where none does. */
export function onFirstCall(
  contract: NoteContract,
  scope: PayoffScope,
  valueAt: (observation: Observation) => Row,
  uncalled: Row,
): Row {
  const { rows, paths } = scope;
  const { logOf, logLevel } = gaugeOf(contract, scope);
  return contract.observations.reduceRight((later: Row, observation) => {
    const { time, callLevel } = observation;
    if (callLevel === null) return later;
    return rows.choose(logOf(paths.logSpot(time)), 1, logLevel(callLevel), valueAt(observation), later);
  }, uncalled);
}
