import {
  exchangeOf,
  forwardStartControls,
  monitoredTimes,
  optionOn,
  optionTypeOf,
  share,
  vanilla,
} from '../../payoff/controls.ts';
import type { Row, Side } from '../../payoff/expressions.ts';
import type { Control, Kink, Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { LookbackContract } from '../contract.ts';

export const lookback: PayoffRule<LookbackContract> = {
  times: monitoredTimes,
  payoff(contract: LookbackContract, scope: PayoffScope): Payoff {
    const { optionType, strike, start, maturity } = contract;
    const { paths, spot } = scope;
    const extreme = extremeOf(contract, scope);
    let amount: Row;
    if (strike === null) amount = exchangeOf(scope, paths.spot(maturity), optionType, 1, extreme);
    else if (start > 0) amount = exchangeOf(scope, extreme, optionType, strike, paths.spot(start));
    else amount = optionOn(scope, extreme, optionType, strike / spot);
    return {
      amount,
      unit: spot,
      controls: start > 0 ? forwardStartControls(scope, contract) : controlsOf(contract, scope),
    };
  },
  kink(contract: LookbackContract): Kink | null {
    const { monitoring, runningExtreme } = contract;
    return monitoring.kind === 'times' || runningExtreme === null
      ? null
      : { level: runningExtreme, side: sideRead(contract) };
  },
};

/** A fixed call and a floating put read the maximum. */
function sideRead({ optionType, strike }: LookbackContract): Side {
  return (optionType === 'call') === (strike !== null) ? 1 : -1;
}

function extremeOf(contract: LookbackContract, { rows, paths, spot }: PayoffScope): Row {
  const side = sideRead(contract);
  const { runningExtreme, start } = contract;
  const soFar = runningExtreme === null ? paths.logSpot(start) : rows.constant(Math.log(runningExtreme / spot));
  return rows.exp(rows.extreme(side, paths.extreme({ ...contract, side }) ?? soFar, soFar));
}

/** Options struck where a new extreme begins to pay. */
function controlsOf(contract: LookbackContract, scope: PayoffScope): Control[] {
  const { strike, runningExtreme, maturity } = contract;
  const side = sideRead(contract);
  const soFar = runningExtreme ?? scope.spot;
  const level = (side === 1 ? Math.max : Math.min)(soFar, strike ?? soFar) / scope.spot;
  const times = [maturity, scope.paths.tradingDayBy(maturity / 2)].filter((time) => time !== null);
  return [share(scope, maturity), ...times.map((time) => vanilla(scope, time, optionTypeOf(side), level))];
}
