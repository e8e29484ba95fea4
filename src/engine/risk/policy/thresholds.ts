import { familyOf } from '../../products/trade.ts';
import type { Policy, ThresholdRule, Thresholds } from './policy.ts';

/** A desk's shares of the price are not meant for its notes and swaps, which take only its limits in money. */
const NO_SHARES = { tolerance: null, toleranceFloor: null, margin: null };

export function thresholdsFor(policy: Policy, product: string, desk: string | null): Thresholds {
  const family = familyOf({ product });
  const own = family && { ...policy[`${family}Thresholds`], toleranceFloor: 0 };
  const applies = (rule: ThresholdRule): boolean =>
    (rule.product === null || rule.product === product) &&
    (rule.desk === null || rule.desk.toLowerCase() === desk?.toLowerCase());
  return policy.rules
    .filter(applies)
    .map((rule) => (family && rule.product === null ? { ...rule, ...NO_SHARES } : rule))
    .sort((a, b) => precedenceOf(a) - precedenceOf(b))
    .reduce(
      (earlier: Thresholds, rule) => ({
        tolerance: rule.tolerance ?? earlier.tolerance,
        toleranceFloor: rule.toleranceFloor ?? earlier.toleranceFloor,
        toleranceAmount: rule.toleranceAmount ?? earlier.toleranceAmount,
        margin: rule.margin ?? earlier.margin,
        marginAmount: rule.marginAmount ?? earlier.marginAmount,
      }),
      { ...policy.thresholds, ...own },
    );
}

function precedenceOf({ product, desk }: ThresholdRule): number {
  return (product === null ? 0 : 1) + (desk === null ? 0 : 2);
}
