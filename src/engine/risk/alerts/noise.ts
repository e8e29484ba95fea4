import { formatFixed, formatNumber, formatPercent, formatSome } from '../../../common/format.ts';
import type { VanillaCheck } from '../../simulation/request.ts';
import type { Alert } from '../assessment.ts';
import { cellLabel } from '../labels.ts';
import { type AlertContext, type Finding, marketAlert } from './rule.ts';

/** A run makes about a hundred such checks, so the bar is higher than for one figure. */
const BIAS_STANDARD_ERRORS = 5;
const SMALLEST_BIAS = 0.005;

/** Noise that exceeds the tolerance, on a mark near enough to the range's end for it to matter. */
export function noisyVerdicts({ inputs: { policy }, positions }: AlertContext): Finding[] {
  return positions.flatMap(({ assessment: trade, trade: { mark, quantity }, valuation }): Finding[] => {
    if (mark === null) return [];
    const { low, high, passLow, passHigh, tolerance } = valuation;
    const isNearLow = mark < (low + high) / 2;
    const noise = isNearLow ? low - passLow : passHigh - high;
    const outside = isNearLow ? low - mark : mark - high;
    if (noise <= tolerance || outside < -noise || outside > 2 * noise + tolerance) return [];
    const needed = Number((policy.simulation.paths * (noise / tolerance) ** 2).toPrecision(2));
    const advice = Number.isFinite(needed) ? `about ${formatFixed(needed, 0)} paths` : 'more paths';
    const message =
      `Monte Carlo noise of ${formatNumber(noise, 3)} exceeds the tolerance of ${formatNumber(tolerance, 3)} and ` +
      `could change the verdict; run again with ${advice}.`;
    const shared =
      'have more Monte Carlo noise than tolerance, which could change the verdict; run again with more paths.';
    return [{ kind: 'noisy-verdict', severity: 'warning', trade, stake: Math.abs(quantity) * noise, message, shared }];
  });
}

function biasOf({ value, exact, standardError }: VanillaCheck): number {
  const miss = Math.abs(value - exact);
  return miss > BIAS_STANDARD_ERRORS * standardError && exact > 0 ? miss / exact : 0;
}

export function simulationBias(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const biased = market.admitted.counted
      .map(({ cell, prices }) => ({ cell, bias: Math.max(0, ...prices.vanillaChecks.map(biasOf)) }))
      .filter(({ bias }) => bias > SMALLEST_BIAS)
      .sort((a, b) => b.bias - a.bias);
    if (biased.length === 0) return [];
    const names = formatSome(biased.map(({ cell }) => cellLabel(cell)));
    const message =
      `On ${market.assessment.underlying} the paths of ${names} misprice vanillas by up to ` +
      `${formatPercent(biased[0].bias, 1)}, beyond noise; use the auto scheme or more steps a year.`;
    return [marketAlert(context, market, { kind: 'simulation-bias', severity: 'warning', message })];
  });
}
