// Outside prices: they give a verdict to a trade that we cannot price, and stand beside our own prices of any other.

import { formatCount, formatNumber } from '../../../common/format.ts';
import { tradingDaysBetween } from '../../market/calendar.ts';
import { median } from '../../math/statistics.ts';
import { namesIn } from '../../products/joint-terms.ts';
import { familyOf, priceScaleOf, type Trade } from '../../products/trade.ts';
import type {
  ExternalPrice,
  ExternalRange,
  Justification,
  MarkCheck,
  TradeAssessment,
  WeighedExternalPrice,
} from '../assessment.ts';
import type { MarketInputs, RunInputs } from '../run.ts';
import { judgeMark, limitsOnScale, ROUNDING } from './judge.ts';
import { shareOfPrice } from './mark-check.ts';
import { sameName } from './trade-facts.ts';

/** Of the tolerance. A bare price has a spread that its source did not state, so a mark this near to it passes. */
const BARE_PRICE_BAND = 0.5;
/** Two figures within this factor of each other are taken to be in the same unit. */
const SAME_UNIT = 1.5;
/** Below this many units, the value of a position cannot be told from a price or a mark that is merely wrong. */
const LEAST_TELLING_QUANTITY = 20;
/** The size of one unit of a row that gave no trade. A swap's prices are in vol points. */
const FAMILY_SCALES = { note: 1, swap: 100 };

/** `trade` is undefined for a row that could not be read. */
export function withExternalPrices(
  inputs: RunInputs,
  assessment: TradeAssessment,
  trade: Trade | undefined,
  given: readonly ExternalPrice[],
): TradeAssessment {
  const { valuation, mark, quantity } = assessment;
  const [underlying = ''] = namesIn(assessment.underlying);
  const market = inputs.markets.find((each) => sameName(each.underlying, underlying));
  const prices = given.map((each) => ({
    ...each,
    setAside: doubtOfDate(inputs, each, market) ?? doubtOfUnit(assessment, each),
  }));
  const family = familyOf(assessment);
  const scale = trade ? priceScaleOf(trade, market?.surface.spot ?? 0) : family ? FAMILY_SCALES[family] : 0;
  const sized = { ...assessment, quantity: quantity ?? 1 };
  const range = rangeOf(prices, (price) => limitsOnScale(inputs.policy, sized, scale, price).tolerance);
  const beside = { ...assessment, external: { prices, range } };
  if (valuation || !range || mark === null || quantity === null) return beside;
  const { verdict, distance } = judgeAgainstExternal(mark, range);
  return { ...beside, verdict, check: checkOf({ ...assessment, mark, quantity }, range, distance) };
}

/** One source that agrees with the trader must not outweigh another that does not. */
export function judgeAgainstExternal(mark: number, range: ExternalRange): ReturnType<typeof judgeMark> {
  const judged = judgeMark(mark, range);
  const isAgreed = Math.max(range.agreedLow - mark, mark - range.agreedHigh) <= ROUNDING * Math.abs(mark);
  return judged.verdict === 'pass' && !isAgreed ? { ...judged, verdict: 'review' } : judged;
}

function doubtOfDate({ date, policy }: RunInputs, price: ExternalPrice, market?: MarketInputs): string | null {
  if (price.date > date) return 'it is dated after the valuation date';
  if (price.date === date) return null;
  const age = tradingDaysBetween(price.date, date, new Set(market?.holidays)).length;
  const oldest = policy.alerts.externalAge;
  return age > oldest ? `it is ${formatCount(age, 'trading day')} old, and the policy allows ${oldest}` : null;
}

function isSameUnit(one: number, other: number): boolean {
  return Math.abs(Math.log(one / other)) <= Math.log(SAME_UNIT);
}

function doubtOfUnit({ valuation, mark, quantity }: TradeAssessment, { price }: ExternalPrice): string | null {
  const known = valuation?.independent.value ?? mark;
  if (known === null || quantity === null || Math.abs(quantity) < LEAST_TELLING_QUANTITY) return null;
  return isSameUnit(Math.abs(price), Math.abs(quantity * known))
    ? 'it looks like the value of the whole position, where the price of one unit is wanted'
    : null;
}

function rangeOf(all: readonly WeighedExternalPrice[], toleranceAt: (price: number) => number): ExternalRange | null {
  const counted = all.filter(({ setAside }) => setAside === null);
  if (counted.length === 0) return null;
  const price = median(counted.map((each) => each.price));
  const tolerance = toleranceAt(price);
  const lows = counted.map((each) => each.low ?? each.price);
  const highs = counted.map((each) => each.high ?? each.price);
  const [low, high] = [Math.min(...lows), Math.max(...highs)];
  const unstated = counted.every((each) => each.low === null) ? BARE_PRICE_BAND * tolerance : 0;
  return {
    ...{ price, low, high },
    passLow: Math.min(low, price - unstated),
    passHigh: Math.max(high, price + unstated),
    reviewLow: low - tolerance,
    reviewHigh: high + tolerance,
    agreedLow: Math.max(...lows) - tolerance,
    agreedHigh: Math.min(...highs) + tolerance,
  };
}

function checkOf(
  trade: Pick<Trade, 'product' | 'quantity'> & { mark: number },
  { price }: ExternalRange,
  distance: number,
): MarkCheck {
  const difference = trade.mark - price;
  const money = trade.quantity * difference;
  const side = money > 0 ? 'flatters' : 'understates';
  return {
    difference,
    money,
    fraction: shareOfPrice(trade, difference, price),
    volPoints: null,
    lean: distance > 0 && money !== 0 ? side : null,
    outside: Math.abs(trade.quantity) * distance,
    justifyingCells: [],
    justifications: distance > 0 ? slipBetween(trade.mark, price) : [],
  };
}

/** With no price of our own, either figure may be the mistaken one. */
function slipBetween(mark: number, price: number): Justification[] {
  const factor = [-1, 10, 100, 1000, 0.1, 0.01, 0.001].find((each) => isSameUnit(each * mark, price));
  if (factor === undefined) return [];
  const times = formatNumber(Math.max(factor, 1 / factor), 1);
  const message =
    factor < 0
      ? 'The mark and the outside price differ in sign: one of them may be from the other party’s side.'
      : `The mark and the outside price are about ${times} times apart: one of them may be mistyped, or in another unit.`;
  return [{ kind: 'slip', message }];
}
