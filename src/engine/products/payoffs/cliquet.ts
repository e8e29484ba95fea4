import { clamp } from '../../math/interpolation.ts';
import { collar, forwardStartControls, share } from '../../payoff/controls.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { CliquetContract } from '../contract.ts';

/** A collar this wide on the whole life's return stands in for the collars of the periods. */
const WHOLE_LIFE_COLLAR = 1.15;

export const cliquet: PayoffRule<CliquetContract> = {
  times: ({ resets }) => resets,
  payoff(contract: CliquetContract, scope: PayoffScope): Payoff {
    const { resets, accruedReturn, globalFloor, globalCap } = contract;
    const { rows } = scope;
    const local = { floor: contract.localFloor, cap: contract.localCap };
    let total = rows.constant(accruedReturn);
    for (const growth of periodGrowths(contract, scope)) total = rows.addClipped(total, growth, -1, local);
    const worst = accruedReturn + resets.length * Math.max(local.floor ?? -1, -1);
    const least = clamp(worst, globalFloor ?? -Infinity, globalCap ?? Infinity);
    const isSettled = resets.length === 0 || least === globalCap;
    return {
      amount: rows.clip(total, 0, { floor: globalFloor, cap: globalCap }),
      unit: 1,
      least,
      controls: isSettled ? [] : controlsOf(contract, scope),
      mean: isSettled ? { constant: least, holdings: [] } : undefined,
    };
  },
};

function periodGrowths({ resets, lastResetLevel, start }: CliquetContract, { rows, paths, spot }: PayoffScope): Row[] {
  return resets.map((reset, period) =>
    period === 0 && lastResetLevel !== null
      ? rows.ramp(paths.spot(reset), spot / lastResetLevel)
      : rows.divide(paths.spot(reset), paths.spot(resets[period - 1] ?? start)),
  );
}

function controlsOf(contract: CliquetContract, scope: PayoffScope): Control[] {
  const { resets, lastResetLevel, localFloor, localCap, start } = contract;
  if (lastResetLevel === null) return start > 0 ? forwardStartControls(scope, contract) : [];
  const base = lastResetLevel / scope.spot;
  const levelAt = (bound: number | null): number | null => (bound === null || bound <= -1 ? null : base * (1 + bound));
  const last = resets[resets.length - 1];
  return [
    collar(scope, resets[0], { floor: levelAt(localFloor), cap: levelAt(localCap) }),
    collar(scope, last, { floor: base / WHOLE_LIFE_COLLAR, cap: base * WHOLE_LIFE_COLLAR }),
    share(scope, last),
  ];
}
