import { intrinsicValue } from '../../market/black.ts';
import { sum } from '../../math/statistics.ts';
import { growthAt } from '../../payoff/claims.ts';
import { exchangeOf, optionOn, share, vanilla } from '../../payoff/controls.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { AsianContract } from '../contract.ts';

export const asian: PayoffRule<AsianContract> = {
  times: ({ fixings }) => fixings,
  payoff(contract: AsianContract, scope: PayoffScope): Payoff {
    const { optionType, strike, fixings, start, maturity } = contract;
    const { paths, spot } = scope;
    if (fixings.length === 0) return afterLastFixing(contract, scope);
    const average = averageOf(contract, scope);
    let amount: Row;
    if (strike === null) amount = exchangeOf(scope, paths.spot(maturity), optionType, 1, average);
    else if (start > 0) amount = exchangeOf(scope, average, optionType, strike, paths.spot(start));
    else amount = optionOn(scope, average, optionType, strike / spot);
    return { amount, unit: spot, controls: controlsOf(contract, average, scope) };
  },
};

function afterLastFixing({ optionType, strike, past, maturity }: AsianContract, scope: PayoffScope): Payoff {
  const { rows, spot } = scope;
  if (past === null) throw new RangeError('An Asian contract needs a fixing, past or to come.');
  if (strike === null) {
    const { row, mean } = vanilla(scope, maturity, optionType, past.average / spot);
    return { amount: row, unit: spot, mean, controls: [share(scope, maturity)] };
  }
  const constant = intrinsicValue(optionType, past.average, strike) / spot;
  return { amount: rows.constant(constant), unit: spot, mean: { constant, holdings: [] }, controls: [] };
}

/** The weight of each fixing to come, and the part of the average (or of its logarithm) that is fixed already. */
function weightsOf({ average, fixings, past }: AsianContract, spot: number): { weight: number; fixed: number } {
  const weight = 1 / (fixings.length + (past?.count ?? 0));
  if (past === null || past.count === 0) return { weight, fixed: 0 };
  const level = past.average / spot;
  return { weight, fixed: weight * past.count * (average === 'arithmetic' ? level : Math.log(level)) };
}

function averageOf(contract: AsianContract, { rows, paths, spot }: PayoffScope): Row {
  const { weight, fixed } = weightsOf(contract, spot);
  return contract.average === 'arithmetic'
    ? rows.ramp(paths.sumOfSpots(contract.fixings), weight, fixed)
    : rows.exp(paths.sumOfLogSpots(contract.fixings), weight, fixed);
}

function controlsOf(contract: AsianContract, average: Row, scope: PayoffScope): Control[] {
  const { optionType, strike, fixings, start, maturity } = contract;
  const { weight, fixed } = weightsOf(contract, scope.spot);
  const isArithmetic = contract.average === 'arithmetic';
  const fixingAt = (fraction: number): number => fixings[Math.floor(fraction * fixings.length)] || maturity;
  const linear: Control = isArithmetic
    ? {
        row: average,
        mean: { constant: fixed + weight * sum(fixings.map((time) => growthAt(scope.curves, time))), holdings: [] },
      }
    : share(scope, fixingAt(1 / 2));
  if (strike === null || start > 0) return [linear, share(scope, maturity), vanilla(scope, maturity, 'put', 1)];
  // What the fixings to come must average for the option to end at the money.
  const level = strike / scope.spot;
  const openShare = weight * fixings.length;
  const breakEven = isArithmetic ? (level - fixed) / openShare : Math.exp((Math.log(level) - fixed) / openShare);
  if (!(breakEven > 0.01 && breakEven < 100)) return [linear];
  return [
    linear,
    vanilla(scope, fixingAt(1 / 3), optionType, breakEven),
    vanilla(scope, fixingAt(3 / 4), optionType, breakEven),
  ];
}
