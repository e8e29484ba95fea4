import { formatCount, formatNumber, formatPercent, formatVolPoints } from '../../../common/format.ts';
import type { ExpiryFit, FitSummary, SurfaceFit } from '../../local-vol/fit-report.ts';
import { cashAfter } from '../../market/term-structure.ts';
import { derivedModels } from '../../models/derived.ts';
import type { Alert } from '../assessment.ts';
import { modelLabel } from '../labels.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { type AlertContext, dependsOn, type Finding, marketAlert } from './rule.ts';

/** Of the quotes. Far wings that are stale or mere placeholders stay below it. */
const MOST_GIVEN_UP = 0.25;
/** Where bids and asks are wide, a miss of the mids does not matter while this share is within them. */
const ENOUGH_INSIDE = 0.9;

/** Of what the verdicts rest on: the models as fitted, or the market surface. */
export function poorFit(context: AlertContext): (Alert | Finding)[] {
  return context.singles.flatMap((market): (Alert | Finding)[] => {
    if (context.inputs.policy.basis === 'fitted') return poorModels(context, market);
    if (!market.marketSurface?.ok) return [];
    const { fit } = market.marketSurface.value;
    const limit = context.inputs.policy.alerts.surfaceMiss;
    const fault = describeMiss(fit, limit) ?? describeGivenUp(fit, MOST_GIVEN_UP);
    const own = context.positions.filter((position) => dependsOn(position, market));
    if (!fault) return own.flatMap((position) => poorNear(position, fit, limit));
    const message = `The market surface of ${market.assessment.underlying} ${fault}; look for bad quotes, or a wrong spot or curve.`;
    return [
      marketAlert(context, market, { kind: 'poor-fit', severity: 'warning', message }, 100 * fit.rootMeanSquareMiss),
    ];
  });
}

/** A derived model always fits, and would hide that none of the others does. */
function poorModels(context: AlertContext, market: MarketView): Alert[] {
  const limit = context.inputs.policy.alerts.poorFit;
  const { underlying, admission } = market.assessment;
  const all = admission.models.flatMap(({ model, error }) => (error === null ? [] : [{ model, error }]));
  const fitted = all.filter(({ model }) => !derivedModels.has(model));
  const [best] = (fitted.length > 0 ? fitted : all).sort((a, b) => a.error - b.error);
  if (!best || best.error <= limit) return [];
  const message =
    `Even the best fitted model, ${modelLabel(best.model)}, misses the ${underlying} quotes by ` +
    `${formatVolPoints(best.error)}, above the limit of ${formatVolPoints(limit)}; look for bad quotes, or narrow ` +
    'the region.';
  return [marketAlert(context, market, { kind: 'poor-fit', severity: 'warning', message }, 100 * best.error)];
}

function describeMiss({ medianMiss, shareInside }: FitSummary, limit: number): string | null {
  if (medianMiss <= limit || (shareInside ?? 0) >= ENOUGH_INSIDE) return null;
  return `misses half the quotes by ${formatVolPoints(medianMiss)} or more, above the limit of ${formatVolPoints(limit)}`;
}

function describeGivenUp({ givenUp, quotes }: FitSummary, most: number): string | null {
  if (givenUp <= most * quotes) return null;
  return `gives up ${formatPercent(givenUp / quotes, 0)} of ${formatCount(quotes, 'quote')}, which contradict their neighbours`;
}

/** A surface that is sound as a whole may still not follow the quotes at the expiry nearest to a trade's maturity. */
function poorNear(position: Position, { expiries }: SurfaceFit, limit: number): Finding[] {
  const { assessment: trade, live, valuation } = position;
  if (!live) return [];
  const distance = ({ years }: ExpiryFit): number => Math.abs(years - live.contract.maturity);
  const nearest = expiries.reduce((one, other) => (distance(other) < distance(one) ? other : one));
  const words = (own: string, shared: string): Finding[] => {
    const advice = 'check those quotes, and import the day again if they are wrong.';
    const stake = valuation.vega === null ? null : Math.abs(position.trade.quantity * valuation.vega);
    const both = { message: `${own}; ${advice}`, shared: `on ${trade.underlying} ${shared}; ${advice}` };
    return [{ kind: 'poor-fit', severity: 'warning', trade, stake, ...both }];
  };
  const fault = describeMiss(nearest, limit);
  const isFelt = valuation.vega === null || Math.abs(valuation.vega) * 100 * nearest.medianMiss > valuation.tolerance;
  if (fault && isFelt) {
    const cause = nearest.isLeftOut ? 'leaves out the smile, which contradicts its neighbours, and ' : '';
    const fact = `the expiry ${nearest.expiry}, where the market surface ${cause}${fault}`;
    return words(`It matures near ${fact}`, `mature near ${fact}`);
  }
  const strike = (live.strike ?? 0) - cashAfter(position.market.plan.curves, nearest.years);
  if (!valuation.vanilla?.quote || !nearest.givenUpStrikes.includes(strike)) return [];
  const { quote, surfacePrice } = valuation.vanilla;
  if (Math.abs(quote.mid - surfacePrice) <= valuation.tolerance) return [];
  return words(
    `Its quote of ${formatNumber(quote.mid)} contradicts its neighbours, which give ${formatNumber(surfacePrice)}, and its range rests on that quote`,
    'have quotes that contradict their neighbours, and their ranges rest on those quotes',
  );
}
