import { clamp } from '../../math/interpolation.ts';
import { type Contract, payoffRuleOf } from '../../products/contract.ts';
import { type Volatility, volatilityRuleOf } from '../../volatility/index.ts';
import type { VolatilityLevel } from '../../volatility/rule.ts';

/** Two points beside the present one, and the weights that turn the three prices, the present first, into derivatives. */
export interface Stencil {
  shifts: [number, number];
  slope: [number, number, number];
  curvature: [number, number, number];
}

/** Of the spot, for a year to run. Shorter trades get less, as their prices bend within a smaller move. */
const SPOT_BUMP = 0.02;
const LEAST_SPOT_BUMP = 0.002;
const VOLATILITY_BUMP = 0.01;

/** Central, or to one side where the other is closed. */
function stencilOf(step: number, onlySide: -1 | 0 | 1): Stencil {
  const curvature = 1 / step ** 2;
  if (onlySide === 0) {
    return {
      shifts: [-step, step],
      slope: [0, -0.5 / step, 0.5 / step],
      curvature: [-2 * curvature, curvature, curvature],
    };
  }
  const signed = onlySide * step;
  return {
    shifts: [signed, 2 * signed],
    slope: [-1.5 / signed, 2 / signed, -0.5 / signed],
    curvature: [curvature, -2 * curvature, curvature],
  };
}

/** Never reaches a barrier or crosses a running extreme: near one the bump shrinks, and then turns away from it. */
export function spotStencil(contract: Contract, spot: number): Stencil {
  const step = spot * clamp(SPOT_BUMP * Math.sqrt(contract.maturity), LEAST_SPOT_BUMP, SPOT_BUMP);
  const kink = payoffRuleOf(contract).kink?.(contract, spot) ?? null;
  if (kink === null) return stencilOf(step, 0);
  const room = Math.abs(kink.level - spot) / 2;
  return room >= step / 2 ? stencilOf(Math.min(step, room), 0) : stencilOf(step / 2, kink.side === 1 ? -1 : 1);
}

export interface VolatilityBump {
  stencil: Stencil;
  /** By shift, and then by underlying. */
  bumped: Volatility[][];
}

/** Of one model on each underlying. Null where it has no such level. */
export function volatilityBump(volatilities: readonly Volatility[], level: VolatilityLevel): VolatilityBump | null {
  const movables = volatilities.flatMap((volatility) => volatilityRuleOf(volatility).level(volatility, level) ?? []);
  if (movables.length === 0) return null;
  const isNearLeast = movables.some(({ present, least }) => present - VOLATILITY_BUMP < least);
  const stencil = stencilOf(VOLATILITY_BUMP, isNearLeast ? 1 : 0);
  return { stencil, bumped: stencil.shifts.map((shift) => movables.map(({ present, at }) => at(present + shift))) };
}
