import { discountAt } from '../../../market/term-structure.ts';
import { sum } from '../../../math/statistics.ts';
import { holding } from '../../../payoff/claims.ts';
import { forwardStartControls, monitoredTimes, optionOn } from '../../../payoff/controls.ts';
import type { Row } from '../../../payoff/expressions.ts';
import type { Monitoring } from '../../../payoff/paths.ts';
import type { Control, Payoff, PayoffScope } from '../../../payoff/payoff.ts';
import type { BaseContract, ContractRule } from '../../contract-rule.ts';
import type { Payment } from '../../resolution.ts';
import type { Conditions } from './term-sheet.ts';

interface Observation extends Conditions {
  time: number;
  paidInYears: number;
}

/** A call at one of the observations to come or before it, or a repayment of less than the notional. */
export type NoteEvent = { kind: 'called-by'; observation: number } | { kind: 'loss' };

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
  /** Makes it a bet that pays 1 at maturity on this event, and nothing else. */
  event?: NoteEvent;
}

export const noteRule: ContractRule<NoteContract> = {
  kind: 'autocall',
  times: (contract) => [...contract.observations.map(({ time }) => time), ...monitoredTimes(contract)],
  payoff: (contract, scope) =>
    contract.event ? eventPayoff(contract, contract.event, scope) : notePayoff(contract, scope),
  kink: ({ barrier, start, monitoring }) =>
    barrier !== null && start === 0 && monitoring.kind !== 'times' ? { level: barrier, side: -1 } : null,
  normalisingVanilla: ({ strike, start }, spot) => ({ optionType: 'put', strike: start > 0 ? strike * spot : strike }),
};

/** A note's view of the paths: both logarithms are measured from the spot at its start. */
interface Gauge {
  logOf(row: Row): Row;
  logLevel(level: number): number;
}

function gaugeOf({ start }: NoteContract, { rows, paths, spot }: PayoffScope): Gauge {
  if (start === 0) return { logOf: (row) => row, logLevel: (level) => Math.log(level / spot) };
  return { logOf: (row) => rows.combine(1, row, -1, paths.logSpot(start)), logLevel: Math.log };
}

function notePayoff(contract: NoteContract, scope: PayoffScope): Payoff {
  const { observations, memory, fundingSpread, maturity } = contract;
  const { rows, paths, curves } = scope;
  const { logOf, logLevel } = gaugeOf(contract, scope);
  const atMaturity = (years: number): number => discountAt(curves, years) / discountAt(curves, maturity);
  const funded = (years: number): number => atMaturity(years) * Math.exp(-fundingSpread * years);
  const nothing = rows.constant(0);
  const due = sum(contract.due.map(({ amount, paidInYears }) => amount * atMaturity(paidInYears)));
  let total = rows.constant(due);
  // Both are 0 on a path once it has been called.
  let alive = rows.constant(1);
  let owed = rows.constant(contract.owed);
  for (const { time, paidInYears, callLevel, coupon, couponLevel } of observations) {
    const level = logOf(paths.logSpot(time));
    const from = (least: number, reached: Row, otherwise: Row): Row =>
      least === 0 ? reached : rows.choose(level, 1, logLevel(least), reached, otherwise);
    const claim = rows.combine(1, owed, coupon, alive);
    if (memory) owed = couponLevel === null ? claim : from(couponLevel, nothing, claim);
    if (couponLevel !== null) total = rows.combine(1, total, funded(paidInYears), from(couponLevel, claim, nothing));
    if (callLevel === null) continue;
    total = rows.combine(1, total, funded(paidInYears), from(callLevel, alive, nothing));
    alive = from(callLevel, nothing, alive);
  }
  const kept = rows.multiply(alive, rows.ramp(lossOf(contract, scope), -1, 1));
  const amount = rows.combine(1, total, funded(observations[observations.length - 1].paidInYears), kept);
  return { amount, unit: 1, controls: controlsOf(contract, scope), least: due, rareChange: 1 };
}

/** What the put takes from the repayment of a note that is never called. */
function lossOf(contract: NoteContract, scope: PayoffScope): Row {
  const { strike, barrier, monitoring, start, maturity } = contract;
  const { rows, paths } = scope;
  const { logOf, logLevel } = gaugeOf(contract, scope);
  const put = rows.ramp(rows.exp(logOf(paths.logSpot(maturity)), 1, -logLevel(strike)), -1, 1);
  if (barrier === null) return put;
  const lowest = paths.extreme({ side: -1, monitoring, start, maturity });
  return lowest === null ? rows.constant(0) : rows.choose(logOf(lowest), -1, logLevel(barrier), put, rows.constant(0));
}

function eventPayoff(contract: NoteContract, event: NoteEvent, scope: PayoffScope): Payoff {
  const { rows } = scope;
  const [yes, no] = [rows.constant(1), rows.constant(0)];
  const count = event.kind === 'loss' ? contract.observations.length : event.observation + 1;
  const margin = marginOverCallLevels(contract, count, scope);
  const [ifCalled, ifNot] =
    event.kind === 'loss' ? [no, rows.choose(lossOf(contract, scope), -1, 0, no, yes)] : [yes, no];
  // Bets with no controls are priced from the same paths in the same way, so their chances add up.
  return {
    amount: margin === null ? ifNot : rows.choose(margin, 1, 0, ifCalled, ifNot),
    unit: 1,
    controls: [],
    rareChange: 1,
  };
}

/** The most by which the log spot has passed a call level. The rows are shared between the bets on one note. */
function marginOverCallLevels(contract: NoteContract, count: number, scope: PayoffScope): Row | null {
  const { rows, paths } = scope;
  const { logLevel } = gaugeOf(contract, scope);
  let most: Row | null = null;
  for (const { time, callLevel } of contract.observations.slice(0, count)) {
    if (callLevel === null) continue;
    const margin = rows.add(paths.logSpot(time), rows.constant(-logLevel(callLevel)));
    most = most === null ? margin : rows.extreme(1, most, margin);
  }
  return most === null ? null : gaugeOf(contract, scope).logOf(most);
}

function controlsOf(contract: NoteContract, scope: PayoffScope): Control[] {
  const sold = shareSoldOnCall(contract, scope);
  if (contract.start > 0) return [sold, ...forwardStartControls(scope, contract).slice(1)];
  return [sold, putAtExpiry(contract, scope), ...couponDigitals(contract, scope)];
}

/** The holder is much like the owner of a share that is sold at the call. No rule of selling changes its mean. */
function shareSoldOnCall(contract: NoteContract, scope: PayoffScope): Control {
  const { rows, paths } = scope;
  const { logOf, logLevel } = gaugeOf(contract, scope);
  const soldAt = (years: number): Row => paths.martingale(years);
  const row = contract.observations.reduceRight(
    (later: Row, { time, callLevel }) =>
      callLevel === null ? later : rows.choose(logOf(paths.logSpot(time)), 1, logLevel(callLevel), soldAt(time), later),
    soldAt(contract.maturity),
  );
  return { row, mean: { constant: 1, holdings: [] } };
}

/** The put as if its barrier were watched only at maturity, and no call could end it. */
function putAtExpiry({ strike, barrier, maturity }: NoteContract, scope: PayoffScope): Control {
  const { rows, paths, spot } = scope;
  const level = Math.min(barrier ?? strike, strike) / spot;
  const put = optionOn(scope, paths.spot(maturity), 'put', strike / spot);
  const holdings = [
    holding(1, 'european', maturity, 'put', level),
    holding(strike / spot - level, 'digital', maturity, 'put', level),
  ];
  return {
    row: rows.choose(paths.logSpot(maturity), -1, Math.log(level), put, rows.constant(0)),
    mean: { constant: 0, holdings },
  };
}

/** Each date costs a transform in every cell, so a few stand for the rest. */
const MOST_DIGITALS = 6;

/** The number of observations that miss their coupon, as if no call could end them. */
function couponDigitals({ observations }: NoteContract, { rows, paths, spot }: PayoffScope): Control[] {
  const conditional = observations.flatMap(({ time, couponLevel }) =>
    couponLevel ? [{ time, level: couponLevel / spot }] : [],
  );
  const stride = Math.ceil(conditional.length / MOST_DIGITALS);
  const chosen = conditional.filter((_, at) => (conditional.length - 1 - at) % stride === 0);
  if (chosen.length === 0) return [];
  const row = chosen
    .map(({ time, level }) => rows.choose(paths.logSpot(time), -1, Math.log(level), rows.constant(1), rows.constant(0)))
    .reduce((left, right) => rows.add(left, right));
  return [
    {
      row,
      mean: { constant: 0, holdings: chosen.map(({ time, level }) => holding(1, 'digital', time, 'put', level)) },
    },
  ];
}
