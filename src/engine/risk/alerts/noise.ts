import { formatFixed, formatNumber, formatPercent, formatSome, formatVolPoints } from '../../../common/format.ts';
import { derivedModels, localVolModel } from '../../models/derived.ts';
import { horizonOf } from '../../simulation/anchoring/anchors.ts';
import type { VanillaCheck } from '../../simulation/request.ts';
import type { Alert } from '../assessment.ts';
import { cellInWords } from '../labels.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { type Candidate, SURFACE_MISS } from '../verdict/standing.ts';
import { type AlertContext, type Finding, marketAlert, modelledOn } from './rule.ts';

/** A run makes about a hundred such checks, so the bar is higher than for one figure. */
const BIAS_STANDARD_ERRORS = 5;
/** Anchoring takes a bias out of the vanillas, so there only one that is large enough to show in the paths matters. */
const SMALLEST_BIAS = { fitted: 0.005, market: 0.02 };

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

/** The cells that count for at least one trade. */
function cellsInUse(context: AlertContext, market: MarketView): Candidate[] {
  const standings = new Set(modelledOn(context, market).map(({ standings }) => standings.judged));
  return [
    ...new Map([...standings].flatMap(({ counted }) => counted.map((each) => [each.index, each] as const))).values(),
  ];
}

/** Of the fitted models. A derived one is held to the market surface instead. */
export function simulationBias(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const biased = cellsInUse(context, market)
      .filter(({ cell }) => !derivedModels.has(cell.model))
      .map(({ cell, prices }) => ({ cell, bias: Math.max(0, ...prices.vanillaChecks.map(biasOf)) }))
      .filter(({ bias }) => bias > SMALLEST_BIAS[context.inputs.policy.basis])
      .sort((a, b) => b.bias - a.bias);
    if (biased.length === 0) return [];
    const names = formatSome(biased.map(({ cell }) => cellInWords(cell)));
    const message =
      `On ${market.assessment.underlying} the paths of ${names} misprice vanillas by up to ` +
      `${formatPercent(biased[0].bias, 1)}, beyond noise; use the auto scheme or more steps a year.`;
    return [marketAlert(context, market, { kind: 'simulation-bias', severity: 'warning', message })];
  });
}

/** Derived cells whose paths do not reprice the market surface, over the life of a trade that would use them. */
export function surfaceMisses(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const horizons = new Set(
      modelledOn(context, market).map(({ live }) => horizonOf(live?.contract ?? { maturity: 0 })),
    );
    const missing = market.calibration.fits.flatMap((cell, index) => {
      const outcome = market.cells[index];
      if (!outcome.ok || cell.scenario || !derivedModels.has(cell.model)) return [];
      const misses = (outcome.value.anchored?.horizons ?? []).flatMap(({ horizon, surfaceMiss }) =>
        horizons.has(horizon) && surfaceMiss && surfaceMiss.beyondNoise >= SURFACE_MISS[1] ? surfaceMiss.value : [],
      );
      return misses.length > 0 ? [{ cell, miss: Math.max(...misses) }] : [];
    });
    if (missing.length === 0) return [];
    const isLeftOut = context.inputs.policy.basis === 'market';
    // Local vol also measures the bids and asks and the extrapolations, whether it counts or not.
    const isHarmless = isLeftOut && missing.every(({ cell }) => cell.model !== localVolModel.id);
    const message =
      `On ${market.assessment.underlying} the paths of ${formatSome(missing.map(({ cell }) => cellInWords(cell)))} miss ` +
      `the market surface by up to ${formatVolPoints(Math.max(...missing.map(({ miss }) => miss)))}` +
      `${isLeftOut ? ', and are left out where they do' : ''}; more steps a year or less mixing may mend that.`;
    return [
      marketAlert(context, market, { kind: 'simulation-bias', severity: isHarmless ? 'info' : 'warning', message }),
    ];
  });
}
