import type { Row } from '../../../payoff/expressions.ts';
import { logContract } from '../../../payoff/log-contract.ts';
import type { Payoff, PayoffScope } from '../../../payoff/payoff.ts';
import type { BaseContract, ContractRule } from '../../contract-rule.ts';

export const RETURNS_A_YEAR = 252;
/** In a vol of 1. */
export const POINTS = 100;

/** One unit of vega notional, which pays in vol points. */
export interface SwapContract extends BaseContract {
  kind: 'swap';
  on: 'variance' | 'volatility';
  strikeVol: number;
  /** The most realised vol that counts. */
  capVol: number | null;
  /** The number of daily returns from start to maturity, past ones included. */
  returns: number;
  past: { returns: number; vol: number };
}

export const swapRule: ContractRule<SwapContract> = {
  kind: 'swap',
  times: () => [],
  payoff: swapPayoff,
  normalisingVanilla: (_contract, spot) => ({ optionType: 'call', strike: spot }),
  canCostHolder: () => true,
};

/** What it pays is linear in the capped variance, or in its root. */
export function lineOf({ on, strikeVol }: SwapContract): { slope: number; offset: number } {
  if (on === 'volatility') return { slope: POINTS, offset: -POINTS * strikeVol };
  return { slope: POINTS / (2 * strikeVol), offset: (-POINTS * strikeVol) / 2 };
}

export function settlementOf(contract: SwapContract, variance: number): number {
  const { slope, offset } = lineOf(contract);
  const capped = Math.min(variance, (contract.capVol ?? Infinity) ** 2);
  return slope * (contract.on === 'variance' ? capped : Math.sqrt(capped)) + offset;
}

/** The part of the final variance that the past has fixed. */
export function fixedVarianceOf({ past, returns }: SwapContract): number {
  return (past.vol ** 2 * past.returns) / returns;
}

function swapPayoff(contract: SwapContract, scope: PayoffScope): Payoff {
  const { on, capVol, returns, start, maturity } = contract;
  const { rows, paths } = scope;
  const fixed = fixedVarianceOf(contract);
  const least = settlementOf(contract, fixed);
  if (capVol !== null && fixed >= capVol ** 2) {
    return { amount: rows.constant(least), unit: 1, least, mean: { constant: least, holdings: [] }, controls: [] };
  }
  const { slope, offset } = lineOf(contract);
  const squares = paths.sumOfSquaredReturns(start, maturity);
  const weight = RETURNS_A_YEAR / returns;
  const realised: Row = on === 'variance' ? rows.ramp(squares, weight, fixed) : rows.root(squares, weight, fixed);
  const cap = capVol === null ? null : settlementOf(contract, Infinity);
  return {
    amount: rows.clip(rows.ramp(realised, slope), offset, { floor: null, cap }),
    unit: 1,
    least,
    controls: [logContract(scope, contract)],
    rareChange: POINTS * contract.strikeVol,
  };
}
