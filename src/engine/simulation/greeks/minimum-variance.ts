// The minimum-variance delta is the instantaneous covariance of the price with the spot over the spot's variance:
//   (v S delta + rho c vega + sum of lambda E[(P(after the jump) - P) (e^J - 1)]) / (S (v + sum of lambda E[(e^J - 1)^2]))
// where c dt is the covariance of the volatility with the spot's return at full correlation.

import { NumericalError } from '../../errors.ts';
import { type Dynamics, type JumpProcess, meanRelativeJump } from '../../models/dynamics.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';

/** The minimum-variance delta as a combination of other figures. */
export interface HedgeWeights {
  delta: number;
  vega: number;
  price: number;
  /** By jump process: of E[P(after the jump) (e^J - 1)]. */
  jumps: number[];
}

/** `spot` is without its cash dividends to come, which do not move. */
export function hedgeWeights({ volatility, jumps }: Dynamics, spot: number): HedgeWeights {
  const { variance, covariance } = volatilityRuleOf(volatility).diffusion(volatility);
  const total = jumps.reduce((soFar, jump) => soFar + jump.intensity * meanSquaredJump(jump), variance);
  if (total === 0) return { delta: 1, vega: 0, price: 0, jumps: jumps.map(() => 0) };
  const perJump = jumps.map((jump) => (movesSpot(jump) ? jump.intensity / (spot * total) : 0));
  return {
    delta: variance / total,
    vega: covariance / (spot * total),
    price: -jumps.reduce((soFar, jump, index) => soFar + perJump[index] * meanRelativeJump(jump), 0),
    jumps: perJump,
  };
}

export function movesSpot({ intensity, logMean, logVol, varianceMean, logPerVariance }: JumpProcess): boolean {
  return intensity > 0 && (logMean !== 0 || logVol !== 0 || varianceMean * logPerVariance !== 0);
}

/** On paths that open with a jump, the payoff times that jump's return. */
export function timesOpeningReturn({ amount, unit }: Payoff, { rows, paths }: PayoffScope): Payoff {
  const openingReturn = rows.shift(paths.martingale(0), -1);
  return { amount: rows.multiply(amount, openingReturn), unit, least: -Infinity, controls: [] };
}

/** E[(e^J - 1)^2] */
function meanSquaredJump(jump: JumpProcess): number {
  if (!movesSpot(jump)) return 0;
  const room = 1 - 2 * jump.logPerVariance * jump.varianceMean;
  if (room <= 0) throw new NumericalError('The jumps give the spot an infinite variance, so no hedge minimises it.');
  return Math.exp(2 * jump.logMean + 2 * jump.logVol ** 2) / room - 2 * meanRelativeJump(jump) - 1;
}
