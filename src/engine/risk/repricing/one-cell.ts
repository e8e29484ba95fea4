import { InputError, NumericalError } from '../../errors.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import type { Prices } from '../../simulation/request.ts';
import { simulate } from '../../simulation/simulate.ts';
import type { Policy } from '../policy/policy.ts';
import type { GroupPlan } from '../pricing/plan.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { onePointHigher, vegaBumpOf } from '../pricing/vega.ts';

/**
 * Some contracts in the best-fitting cell, on the policy's basis, and if asked for with the vega's bump too. Null where
 * it cannot price them.
 */
export async function priceInOneCell(
  { basis, simulation }: Policy,
  { calibration, marketSurface }: MarketView,
  { curves, tradingDays, contracts }: Pick<GroupPlan, 'curves' | 'tradingDays' | 'contracts'>,
  runner: Runner,
  { withBump = false } = {},
): Promise<{ base: Prices; bumped: Prices | null } | null> {
  const bump = vegaBumpOf(calibration);
  if (!bump || contracts.length === 0) return null;
  const cells = withBump ? [bump.base, bump.bumped] : [bump.base];
  const surface = basis === 'market' && marketSurface?.ok ? marketSurface.value.localVol : undefined;
  const anchoring = surface && {
    surface,
    targets: cells.map((_, at) => ({ localVol: at === 0 ? surface : onePointHigher(surface) })),
  };
  // A difference needs the same paths on both sides, so no price may stop early.
  const settings = { ...simulation, targetError: null };
  try {
    const outcomes = await simulate({ curves, tradingDays, contracts, cells, anchoring, settings }, runner);
    const [base, bumped = null] = outcomes.map((each) => (each.ok ? (each.value.anchored ?? each.value) : null));
    return base && { base, bumped };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return null;
    throw error;
  }
}
