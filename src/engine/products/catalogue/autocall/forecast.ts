// Figures of a note's future as payoffs, so that they come from the same paths, anchoring and cells as its price.
import { discountAt } from '../../../market/term-structure.ts';
import type { Row } from '../../../payoff/expressions.ts';
import type { Payoff, PayoffScope } from '../../../payoff/payoff.ts';
import { gaugeOf, lossOf, type NoteContract, type NoteForecast, onFirstCall } from './contract.ts';

/** It has no controls: each would have slopes of its own, and the chances would then no longer add up. */
export function forecastPayoff(contract: NoteContract, forecast: NoteForecast, scope: PayoffScope): Payoff {
  const undiscounted = 1 / discountAt(scope.curves, contract.maturity);
  return { amount: figureOf(contract, forecast, scope), unit: undiscounted, controls: [], rareChange: 1 };
}

function figureOf(contract: NoteContract, forecast: NoteForecast, scope: PayoffScope): Row {
  const { rows } = scope;
  const { observations } = contract;
  const [yes, no] = [rows.constant(1), rows.constant(0)];
  if (forecast.kind === 'loss') {
    return onFirstCall(contract, scope, () => no, rows.choose(lossOf(contract, scope), -1, 0, no, yes));
  }
  if (forecast.kind === 'life') {
    const longest = rows.constant(observations[observations.length - 1].paidInYears);
    return onFirstCall(contract, scope, ({ paidInYears }) => rows.constant(paidInYears), longest);
  }
  const margin = marginOverCallLevels(contract, forecast.observation + 1, scope);
  return margin === null ? no : rows.choose(margin, 1, 0, yes, no);
}

/** The most by which the log spot has passed a call level. The rows are shared between the forecasts of one note. */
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
