import type { PayoffRule } from '../../payoff/payoff.ts';
import type { Contract } from '../contract.ts';
import { asian } from './asian.ts';
import { barrier } from './barrier.ts';
import { cliquet } from './cliquet.ts';
import { digital } from './digital.ts';
import { european } from './european.ts';
import { lookback } from './lookback.ts';

const RULES: { [Kind in Contract as Kind['kind']]: PayoffRule<Kind> } = {
  european,
  digital,
  barrier,
  asian,
  lookback,
  cliquet,
};

export function payoffRuleOf({ kind }: Contract): PayoffRule<Contract> {
  return RULES[kind];
}
