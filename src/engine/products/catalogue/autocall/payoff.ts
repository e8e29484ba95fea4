import { discountAt } from '../../../market/term-structure.ts';
import { sum } from '../../../math/statistics.ts';
import { monitoredTimes } from '../../../payoff/controls.ts';
import type { Row } from '../../../payoff/expressions.ts';
import type { Payoff, PayoffScope } from '../../../payoff/payoff.ts';
import type { ContractRule } from '../../contract-rule.ts';
import { gaugeOf, lossOf, type NoteContract } from './contract.ts';
import { controlsOf } from './controls.ts';
import { forecastPayoff } from './forecast.ts';

export const noteRule: ContractRule<NoteContract> = {
  kind: 'autocall',
  times: (contract) => [...contract.observations.map(({ time }) => time), ...monitoredTimes(contract)],
  payoff: (contract, scope) =>
    contract.forecast ? forecastPayoff(contract, contract.forecast, scope) : notePayoff(contract, scope),
  kink: ({ barrier, start, monitoring }) =>
    barrier !== null && start === 0 && monitoring.kind !== 'times' ? { level: barrier, side: -1 } : null,
  normalisingVanilla: ({ strike, start }, spot) => ({ optionType: 'put', strike: start > 0 ? strike * spot : strike }),
};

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
