import { InputError, NumericalError } from '../../errors.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import type { Prices } from '../../simulation/request.ts';
import { simulate } from '../../simulation/simulate.ts';
import type { Policy } from '../policy/policy.ts';
import type { GroupPlan } from '../pricing/plan.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { vegaBumpOf } from '../pricing/vega.ts';

export interface OneCellPrices {
  /** On the policy's basis. */
  judged: Prices;
  /** By contract, as fitted: what the vega's bump adds. Empty unless asked for. */
  bumpMoves: number[];
}

/** Some contracts in the best-fitting cell, which is also the vega's. Null where it cannot price them. */
export async function priceInOneCell(
  { basis, simulation }: Policy,
  { calibration, marketSurface }: MarketView,
  { curves, tradingDays, contracts }: Pick<GroupPlan, 'curves' | 'tradingDays' | 'contracts'>,
  runner: Runner,
  { withBump = false } = {},
): Promise<OneCellPrices | null> {
  const bump = vegaBumpOf(calibration);
  if (!bump || contracts.length === 0) return null;
  const cells = withBump ? [bump.base, bump.bumped] : [bump.base];
  const localVol = basis === 'market' && marketSurface?.ok ? marketSurface.value.localVol : undefined;
  const anchoring = localVol && { surface: localVol, targets: cells.map((_, at) => (at === 0 ? { localVol } : null)) };
  // A difference needs the same paths on both sides, so no price may stop early.
  const settings = { ...simulation, targetError: null };
  try {
    const [base, bumped] = await simulate({ curves, tradingDays, contracts, cells, anchoring, settings }, runner);
    if (!base.ok) return null;
    const bumpMoves = bumped?.ok ? bumped.value.values.map((value, at) => value - base.value.values[at]) : [];
    return { judged: base.value.anchored ?? base.value, bumpMoves };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return null;
    throw error;
  }
}
