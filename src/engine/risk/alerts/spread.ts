import { formatNumber, formatPercent } from '../../../common/format.ts';
import type { AlertContext, Finding } from './rule.ts';

const CAUSES = {
  'model-risk': { source: 'the choice of model', advice: 'hold the model-risk adjustment against' },
  'calibration-risk': {
    source: 'how each model is fitted',
    advice: 'agree one way of calibrating, or reserve against',
  },
} as const;

/** A range above the margin, put down to whichever of model and calibration explains more of it. */
export function wideRanges({ inputs: { policy }, positions }: AlertContext): Finding[] {
  return positions.flatMap(({ assessment: trade, valuation }): Finding[] => {
    const { low, high, margin, independent, measures } = valuation;
    const { range, split } = measures;
    if (high - low <= margin || range.value <= policy.standardErrors * range.standardError) return [];
    const isModel = split.model.value >= Math.hypot(split.functional.value, split.procedure.value);
    const kind = isModel ? 'model-risk' : 'calibration-risk';
    const { source, advice } = CAUSES[kind];
    const share = independent.value === 0 ? '' : ` (${formatPercent((high - low) / Math.abs(independent.value), 1)})`;
    const message =
      `Its prices span ${formatNumber(high - low, 3)}${share} against a margin of ${formatNumber(margin, 3)}, ` +
      `mostly from ${source}; ${advice} it.`;
    const shared = `on ${trade.underlying} have a range wider than their margin, mostly from ${source}; ${advice} them.`;
    return [{ kind, severity: 'warning', trade, stake: range.value, message, shared }];
  });
}
