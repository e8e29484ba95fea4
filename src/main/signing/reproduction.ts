import type { RunOutputs } from '../../engine/risk/run.ts';

/** Room for the last digits of another machine's arithmetic, and for nothing that a report would show. */
const ROUNDING = 1e-10;

/** Of the difference of two independent estimates. Wide, because a grid holds thousands of prices. */
const STANDARD_ERRORS = 6;

/** For prices with no Monte Carlo error, which two releases' quadratures give to about this fraction. */
const QUADRATURE_ERROR = 1e-6;

function isSameFigure(stated: number, computed: number, rounding = ROUNDING, noise = 0): boolean {
  return Math.abs(stated - computed) <= noise + rounding * Math.max(1, Math.abs(computed));
}

/** The first place at which two JSON values differ by more than rounding, as a phrase. */
export function findDifference(stated: unknown, computed: unknown, path: string): string | null {
  if (typeof stated === 'number' && typeof computed === 'number' && isSameFigure(stated, computed)) return null;
  if (stated === computed) return null;
  if (!(stated instanceof Object && computed instanceof Object) || Array.isArray(stated) !== Array.isArray(computed)) {
    return `${path} is ${abridge(stated)} in the evidence and ${abridge(computed)} here`;
  }
  for (const key of new Set([...Object.keys(stated), ...Object.keys(computed)])) {
    const difference = findDifference(Reflect.get(stated, key), Reflect.get(computed, key), `${path}.${key}`);
    if (difference) return difference;
  }
  return null;
}

function abridge(value: unknown): string {
  return JSON.stringify(value)?.slice(0, 60) ?? 'absent';
}

export interface PricePair {
  cell: number;
  trade: number;
  stated: number | null;
  computed: number | null;
}

/** The prices that differ by more than rounding or, if `withinNoise`, by more than their Monte Carlo errors allow. */
export function findPriceDifferences(stated: RunOutputs, computed: RunOutputs, withinNoise: boolean): PricePair[] {
  return computed.results.prices.flatMap(({ values, standardErrors }, cell) => {
    const column = stated.results.prices.at(cell);
    return values.flatMap((value, trade) => {
      const statedValue = column?.values[trade] ?? null;
      const noise = STANDARD_ERRORS * Math.hypot(standardErrors[trade] ?? 0, column?.standardErrors[trade] ?? 0);
      const agrees =
        statedValue === null || value === null
          ? statedValue === value
          : isSameFigure(statedValue, value) ||
            (withinNoise && isSameFigure(statedValue, value, QUADRATURE_ERROR, noise));
      return agrees ? [] : [{ cell, trade, stated: statedValue, computed: value }];
    });
  });
}
