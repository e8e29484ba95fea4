import { InputError, NumericalError } from '../../errors.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import type { Prices } from '../../simulation/request.ts';
import { simulate } from '../../simulation/simulate.ts';
import type { Policy } from '../policy/policy.ts';
import type { GroupPlan } from '../pricing/plan.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { requestFor, vegaCells } from '../pricing/requests.ts';

/**
 * Some contracts in the best-fitting cell, on the policy's basis, and if asked for with the vega's bump too. Null where
 * it cannot price them.
 */
export async function priceInOneCell(
  policy: Policy,
  market: MarketView,
  plan: GroupPlan,
  runner: Runner,
  { withBump = false } = {},
): Promise<{ base: Prices; bumped: Prices | null } | null> {
  const cells = vegaCells(policy, market);
  if (!cells || plan.contracts.length === 0) return null;
  const pending = withBump ? [cells.base, cells.bumped] : [cells.base];
  const settings = onSamePaths(policy);
  try {
    const { request, refused } = await requestFor(market, plan, pending, settings, runner);
    if (refused.length > 0) return null;
    const outcomes = await simulate(request, runner);
    const [base, bumped = null] = outcomes.map((each) => (each.ok ? (each.value.anchored ?? each.value) : null));
    return base && { base, bumped };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return null;
    throw error;
  }
}

/** A difference needs the same paths on both sides, so no price may stop early. */
export function onSamePaths({ simulation }: Policy): Policy['simulation'] {
  return { ...simulation, targetError: null };
}
