import { type ConstantVolatility, constant } from './constant.ts';
import { type OrnsteinUhlenbeckVolatility, ornsteinUhlenbeck } from './ornstein-uhlenbeck.ts';
import type { VolatilityRule } from './rule.ts';
import { type SquareRootVariance, squareRoot } from './square-root.ts';

export type Volatility = ConstantVolatility | SquareRootVariance | OrnsteinUhlenbeckVolatility;

const rules: { [Kind in Volatility as Kind['kind']]: VolatilityRule<Kind> } = {
  constant,
  'square-root': squareRoot,
  'ornstein-uhlenbeck': ornsteinUhlenbeck,
};

export function volatilityRuleOf({ kind }: Volatility): VolatilityRule<Volatility> {
  return rules[kind];
}
