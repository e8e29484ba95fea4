import type { Policy, ThresholdRule, Thresholds } from './policy.ts';

export function thresholdsFor({ thresholds, rules }: Policy, product: string, desk: string | null): Thresholds {
  const applies = (rule: ThresholdRule): boolean =>
    (rule.product === null || rule.product === product) &&
    (rule.desk === null || rule.desk.toLowerCase() === desk?.toLowerCase());
  return rules
    .filter(applies)
    .sort((a, b) => precedenceOf(a) - precedenceOf(b))
    .reduce(
      (earlier: Thresholds, rule) => ({
        tolerance: rule.tolerance ?? earlier.tolerance,
        toleranceFloor: rule.toleranceFloor ?? earlier.toleranceFloor,
        toleranceAmount: rule.toleranceAmount ?? earlier.toleranceAmount,
        margin: rule.margin ?? earlier.margin,
        marginAmount: rule.marginAmount ?? earlier.marginAmount,
      }),
      thresholds,
    );
}

function precedenceOf({ product, desk }: ThresholdRule): number {
  return (product === null ? 0 : 1) + (desk === null ? 0 : 2);
}
