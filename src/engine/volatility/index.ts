import { type ConstantVolatility, constant } from './constant.ts';
import { type LocalVolatility, local } from './local.ts';
import { type LocalStochasticVolatility, localStochastic } from './local-stochastic.ts';
import { type OrnsteinUhlenbeckVolatility, ornsteinUhlenbeck } from './ornstein-uhlenbeck.ts';
import type { VolatilityRule } from './rule.ts';
import { type SquareRootVariance, squareRoot } from './square-root.ts';

export type Volatility =
  ConstantVolatility | SquareRootVariance | OrnsteinUhlenbeckVolatility | LocalVolatility | LocalStochasticVolatility;

const rules: { [Kind in Volatility as Kind['kind']]: VolatilityRule<Kind> } = {
  constant,
  'square-root': squareRoot,
  'ornstein-uhlenbeck': ornsteinUhlenbeck,
  local,
  'local-stochastic': localStochastic,
};

export function volatilityRuleOf({ kind }: Volatility): VolatilityRule<Volatility> {
  return rules[kind] as VolatilityRule<Volatility>;
}
