import { formatMoney, formatNumber, formatPercent, formatSome } from '../../../common/format.ts';
import { sum } from '../../math/statistics.ts';
import { modelRangeOf } from '../changes.ts';
import { cellInWords } from '../labels.ts';
import { steadyPrudentValue } from '../measures/prudent-value.ts';
import { type Conversion, conversionOf } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { thresholdsFor } from '../policy/thresholds.ts';
import type { PricedBefore } from '../repricing/last-run.ts';
import { hasModelRisk, type Position, rangeOf } from '../verdict/assess-trade.ts';
import { shareOfPrice } from '../verdict/mark-check.ts';
import { type AlertContext, type Finding, LISTED_SINGLY } from './rule.ts';

const SOURCES = { 'model-risk': 'the choice of model', 'calibration-risk': 'how each model is fitted' } as const;
const FITTED_ADVICE = {
  'model-risk': 'hold the reserve for model risk against',
  'calibration-risk': 'agree one way of calibrating, or reserve against',
} as const;

/** A range has widened once it is this multiple of what it was. */
const WIDENED = 2;
/** In margins. A trade that is new to the run and could lose more is named once, wherever it is marked. */
const LOSS_OF_NEW_TRADE = 3;
/** Of the way from the independent price to the end of the range that favours the book. */
const FLATTERING = 0.5;

/** Why a wide range needs a controller. */
interface Concern {
  position: Position;
  stake: number;
  /** Ends the trade's own sentence. */
  own: string;
  /** Continues "12 trades on X". */
  shared: string;
  advice(subject: 'it' | 'them'): string;
}

/** The models' own range is above the margin, and it is put down to whichever of model and calibration explains more. */
export function wideRanges(context: AlertContext): Finding[] {
  const { policy } = context.inputs;
  const wide = context.positions.filter((position) => isWide(policy, position));
  const concerns = policy.basis === 'fitted' ? wide.map(asFitted) : concernsOnMarket(context, wide);
  return concerns.map(({ position, stake, own, shared, advice }) => {
    const { assessment: trade, valuation } = position;
    const kind = kindOf(position);
    const { width } = modelRangeOf(position.valuation);
    const fraction = shareOfPrice(position.trade, width, valuation.independent.value);
    const share = fraction === null ? '' : ` (${formatPercent(fraction, 1)})`;
    const message =
      `Its models’ prices span ${formatNumber(width, 3)}${share} against a range limit of ` +
      `${formatNumber(valuation.margin, 3)}, mostly from ${SOURCES[kind]}${own}; ${advice('it')}.${describeBounds(position)}`;
    const all = `on ${trade.underlying} ${shared}, mostly from ${SOURCES[kind]}; ${advice('them')}.`;
    return {
      kind,
      severity: 'warning',
      trade,
      stake,
      message,
      shared: all,
      listedSingly: policy.basis === 'fitted' ? 1 : LISTED_SINGLY,
    };
  });
}

function isWide(policy: Policy, position: Position): boolean {
  const { width, standardError } = modelRangeOf(position.valuation);
  return (
    hasModelRisk(policy, position) && width > Math.max(position.valuation.margin, policy.standardErrors * standardError)
  );
}

function kindOf({ valuation }: Position): keyof typeof SOURCES {
  const { model, functional, procedure } = valuation.measures.split;
  return model.value >= Math.hypot(functional.value, procedure.value) ? 'model-risk' : 'calibration-risk';
}

function describeBounds({ valuation: { ends }, market }: Position): string {
  const sentences = Object.entries({ bottom: ends.low, top: ends.high }).map(([name, { cell, onBound }]) => {
    if (cell === null || onBound.length === 0) return '';
    const label = cellInWords(market.calibration.fits[cell]);
    return ` The ${name} of the range comes from ${label}, which was fitted with ${formatSome(onBound)} on a bound.`;
  });
  return sentences.join('');
}

function asFitted(position: Position): Concern {
  const advice = (subject: string): string => `${FITTED_ADVICE[kindOf(position)]} ${subject}`;
  const stake = position.valuation.measures.range.value;
  return { position, stake, own: '', shared: 'have a range wider than their range limit', advice };
}

/** Most exotics have a wide range, and the reserve holds it. The policy's limit in money always applies. */
function concernsOnMarket(
  { inputs: { policy }, positions, lastPrices }: AlertContext,
  wide: readonly Position[],
): Concern[] {
  const overLimit = wide.flatMap((position) => overAmount(policy, position) ?? []);
  const named = new Set(overLimit.map(({ position }) => position));
  const others = wide.flatMap((position) => {
    if (named.has(position)) return [];
    const then = lastPrices.get(position);
    return widening(policy, position, then) ?? possibleLoss(policy, position, !then?.range) ?? [];
  });
  return [...overLimit, ...material(policy, positions, others)];
}

function overAmount(policy: Policy, position: Position): Concern | null {
  const { trade } = position;
  const { marginAmount } = thresholdsFor(policy, trade.product, trade.desk);
  const stake = Math.abs(trade.quantity) * modelRangeOf(position.valuation).width;
  if (marginAmount === null || stake * conversionOf(policy.currencies, trade.currency).rate <= marginAmount)
    return null;
  const own = `, which is ${formatMoney(stake, trade.currency)} on the position and above the policy’s range limit`;
  const shared = 'have a range above the policy’s range limit in money';
  return { position, stake, own, shared, advice: (subject) => `hold the reserve for model risk against ${subject}` };
}

function widening(policy: Policy, position: Position, then?: PricedBefore): Concern | null {
  const now = modelRangeOf(position.valuation);
  if (!then?.range) return null;
  const noise = policy.standardErrors * Math.hypot(then.range.standardError, now.standardError);
  if (now.width <= Math.max(WIDENED * then.range.width, then.range.width + position.valuation.margin + noise))
    return null;
  return {
    position,
    stake: Math.abs(position.trade.quantity) * (now.width - then.range.width),
    own: `, and spanned ${formatNumber(then.range.width, 3)} on the last day that was run`,
    shared: 'have a range that has more than doubled since the last day that was run',
    advice: () => 'see which cells set the ends, and whether the reserve should follow',
  };
}

/** Between the mark and the models' prudent value. A breach has its own alert, and will be marked again. */
function possibleLoss(policy: Policy, position: Position, isNew: boolean): Concern | null {
  const { trade, valuation, assessment } = position;
  const { quantity, mark, currency } = trade;
  if (mark === null || assessment.verdict === 'breach') return null;
  const { prices, standing } = rangeOf(policy, position);
  const values = prices[0].map((price) => quantity * price);
  const stake = quantity * mark - steadyPrudentValue(values, standing.weights, policy.prudence.confidence);
  const margins = stake / (Math.abs(quantity) * valuation.margin);
  const middle = quantity * valuation.independent.value;
  const flatters =
    assessment.check?.lean === 'flatters' && quantity * mark - middle > FLATTERING * (Math.max(...values) - middle);
  const loss = `it would lose ${formatMoney(stake, currency)} at the models’ prudent value`;
  if (flatters && margins > 1) {
    const own = `. It is marked toward the end that flatters the book, and ${loss}`;
    const shared = 'are marked toward the flattering end of a wide range';
    return {
      position,
      stake,
      own,
      shared,
      advice: (subject) => `ask which model marks ${subject}, and hold the reserve for model risk`,
    };
  }
  if (!isNew || !(margins > LOSS_OF_NEW_TRADE)) return null;
  const own = `. This is the first day on which it is checked, and ${loss}`;
  const shared = 'are checked for the first time, and could lose much within a wide range';
  return {
    position,
    stake,
    own,
    shared,
    advice: (subject) => `see that a reserve for model risk is held against ${subject}`,
  };
}

/** Drops the smallest for as long as they are immaterial together, so that many small ones still count. */
function material(policy: Policy, book: readonly Position[], concerns: readonly Concern[]): Concern[] {
  const conversion = ({ trade }: Position): Conversion => conversionOf(policy.currencies, trade.currency);
  const byCurrency = Map.groupBy(book, (position) => conversion(position).currency);
  return [...Map.groupBy(concerns, ({ position }) => conversion(position).currency)].flatMap(([currency, own]) => {
    const values = (byCurrency.get(currency) ?? []).map(
      (each) => conversion(each).rate * Math.abs(each.trade.quantity * each.valuation.independent.value),
    );
    const sizeOf = ({ position, stake }: Concern): number => conversion(position).rate * stake;
    let room = policy.alerts.immaterial * sum(values);
    return own
      .sort((a, b) => sizeOf(a) - sizeOf(b))
      .filter((concern) => {
        room -= sizeOf(concern);
        return room < 0;
      });
  });
}
