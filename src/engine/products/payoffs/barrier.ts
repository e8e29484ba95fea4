import { intrinsicValue } from '../../market/black.ts';
import { discountAt } from '../../market/term-structure.ts';
import { holding } from '../../payoff/claims.ts';
import {
  digital,
  exchangeOf,
  forwardStartControls,
  monitoredTimes,
  optionTypeOf,
  sideOf,
  vanilla,
} from '../../payoff/controls.ts';
import type { Row, Side } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { BarrierContract } from '../contract.ts';

/** With its levels as multiples of the spot at its start, and its rebate of today's. */
interface ScaledBarrier extends BarrierContract {
  side: Side;
}

const USUAL_VOLATILITY = 0.25;

export const barrier: PayoffRule<BarrierContract> = {
  times: monitoredTimes,
  payoff(contract: BarrierContract, scope: PayoffScope): Payoff {
    const { paths, spot } = scope;
    const { optionType, start, maturity } = contract;
    const base = start > 0 ? 1 : spot;
    const scaled: ScaledBarrier = {
      ...contract,
      side: sideWatched(contract),
      strike: contract.strike / base,
      barrier: contract.barrier / base,
      rebate: contract.rebate / spot,
    };
    const controls = start > 0 ? forwardStartControls(scope, contract) : controlsOf(scaled, scope);
    const option =
      start > 0
        ? exchangeOf(scope, paths.spot(maturity), optionType, scaled.strike, paths.spot(start))
        : controls[0].row;
    return {
      amount: amountOf(scaled, option, scope),
      unit: spot,
      controls,
      least: Math.min(scaled.rebate, 0),
      rareChange: changeAtHit(scaled),
    };
  },
  kink: (contract) =>
    contract.start === 0 && contract.monitoring.kind !== 'times'
      ? { level: contract.barrier, side: sideWatched(contract) }
      : null,
};

/** A hit swaps the rebate for an option that ends about a deviation further in the money than it is at the barrier. */
function changeAtHit({ optionType, strike, barrier: level, rebate, start, maturity }: ScaledBarrier): number {
  const option = intrinsicValue(optionType, level, strike) + USUAL_VOLATILITY * Math.sqrt(maturity - start);
  return Math.max(Math.abs(rebate), option);
}

function sideWatched({ direction }: BarrierContract): Side {
  return direction === 'up' ? 1 : -1;
}

function amountOf(contract: ScaledBarrier, option: Row, { rows, paths, curves }: PayoffScope): Row {
  const { side, knock, rebate, start, maturity } = contract;
  const extreme = paths.extreme(contract);
  if (extreme === null) return knock === 'out' ? option : rows.constant(rebate);
  const origin = start > 0 ? paths.logSpot(start) : rows.constant(0);
  const excursion = start > 0 ? rows.combine(1, extreme, -1, origin) : extreme;
  const level = Math.log(contract.barrier);
  if (knock === 'in') return rows.choose(excursion, side, level, option, rows.constant(rebate));
  if (rebate === 0 || contract.rebateTiming === 'maturity') {
    return rows.choose(excursion, side, level, rows.constant(rebate), option);
  }
  const running = paths.runningExtremes(contract);
  const finalDiscount = discountAt(curves, maturity);
  const rebatesAtMaturity = running.map(({ time }) => (rebate * discountAt(curves, time)) / finalDiscount);
  const paid = rows.firstReached(
    origin,
    side,
    level,
    running.map(({ row }) => row),
    rebatesAtMaturity,
  );
  return rows.choose(excursion, side, level, paid, option);
}

/** The vanilla comes first. Knock-in and knock-out share their controls, so the two add up to its exact price. */
function controlsOf(contract: ScaledBarrier, scope: PayoffScope): Control[] {
  const { optionType, strike, barrier: level, side, maturity } = contract;
  const option = vanilla(scope, maturity, optionType, strike);
  const isInTheMoneyAtBarrier = sideOf(optionType) * (level - strike) > 0;
  const endsBeyond = digital(scope, maturity, optionTypeOf(side), level);
  if (side === sideOf(optionType)) {
    if (!isInTheMoneyAtBarrier) return [option, endsBeyond];
    return [option, terminalPayoff(contract, option.row, scope), butterfly(contract, scope)];
  }
  if (isInTheMoneyAtBarrier) {
    return [option, terminalPayoff(contract, option.row, scope), vanilla(scope, maturity, optionTypeOf(side), level)];
  }
  // By put-call symmetry the knock-in is much like the option mirrored in the barrier.
  return [option, vanilla(scope, maturity, optionTypeOf(side), level ** 2 / strike), endsBeyond];
}

/** The knock-out as if it were watched only at maturity (Detlefsen 2005, section 5.2). */
function terminalPayoff(contract: ScaledBarrier, option: Row, { rows, paths }: PayoffScope): Control {
  const { optionType, strike, barrier: level, side, maturity } = contract;
  const isReverse = side === sideOf(optionType);
  const sign = isReverse ? -1 : 1;
  const holdings = [
    holding(sign, 'european', maturity, optionType, level),
    holding(sign * Math.abs(level - strike), 'digital', maturity, optionType, level),
  ];
  if (isReverse) holdings.push(holding(1, 'european', maturity, optionType, strike));
  return {
    row: rows.choose(paths.logSpot(maturity), side, Math.log(level), rows.constant(0), option),
    mean: { constant: 0, holdings },
  };
}

/** Between the strike and the barrier (Detlefsen 2005, section 5.2). */
function butterfly(
  { optionType, strike, barrier: level, maturity }: ScaledBarrier,
  { rows, paths }: PayoffScope,
): Control {
  const centre = (strike + level) / 2;
  const holdings = [
    holding(1, 'european', maturity, optionType, strike),
    holding(-2, 'european', maturity, optionType, centre),
    holding(1, 'european', maturity, optionType, level),
  ];
  return {
    row: rows.tent(paths.spot(maturity), centre, Math.abs(level - strike) / 2),
    mean: { constant: 0, holdings },
  };
}
