import { DAYS_PER_YEAR, dateOfDayNumber } from '../market/dates.ts';
import type { Basket } from '../payoff/basket.ts';
import type { Contract } from './contract.ts';
import { itemsOf } from './field.ts';
import { products } from './index.ts';
import { basketKindOf, namesIn, weightsOf } from './joint-terms.ts';
import { figureText, isLevel } from './level.ts';
import type { Product, ProductResolution } from './product.ts';
import { paysAsQuanto } from './quanto.ts';
import {
  type KnownTrade,
  type MarketSnapshot,
  type ScheduleLine,
  type TradeNote,
  Unpriceable,
  type UnpricedTrade,
} from './resolution.ts';
import { jointTimelineOf, withPerformance } from './seasoning/basket-timeline.ts';
import { warnOfPresumedHolidays } from './seasoning/past.ts';
import { inform, startsLater, type TradeTimeline, timelineOf, warn } from './seasoning/timeline.ts';
import { LONGEST_LIFE_YEARS, priceScaleOf, type Trade } from './trade.ts';

export interface LiveTrade {
  status: 'live';
  state: 'new' | 'forward-starting' | 'running' | 'knocked-in';
  contract: Contract;
  /** Absolute, or a basket's performance; before a forward start, its multiple of today's spot. Null where the payoff has none. */
  strike: number | null;
  /** Absolute. Null unless there is a barrier, its level is set and it has not been hit. Of two, the nearer to the spot. */
  barrier: number | null;
  fartherBarrier: number | null;
  schedule?: ScheduleLine[];
}

export type Resolution = (LiveTrade | KnownTrade | UnpricedTrade) & { notes: TradeNote[] };

/** Under this share of the spot, an absolute level is more likely a percentage that lost its sign. */
const SMALLEST_LIKELY_LEVEL = 0.1;

/**
 * Folds the trade's past into what is left of it. Bad or missing data makes it unpriced; it does not throw.
 * `valuation` has a snapshot for each underlying, in the trade's order.
 */
export function resolveTrade(trade: Trade, valuation: MarketSnapshot | readonly MarketSnapshot[]): Resolution {
  const snapshots = [valuation].flat();
  if (snapshots.length !== namesIn(trade.underlying).length) {
    const message = `It needs the market data of each of ${trade.underlying}.`;
    return { status: 'unpriced', reason: 'unsupported', message, notes: [] };
  }
  const timeline = trade.terms.basket ? jointTimelineOf(trade, snapshots) : timelineOf(trade, snapshots[0]);
  try {
    const resolved = resolveOnTimeline(trade, snapshots, timeline);
    warnOfPresumedHolidays(timeline);
    return { ...resolved, notes: timeline.notes };
  } catch (error) {
    if (!(error instanceof Unpriceable)) throw error;
    return { status: 'unpriced', reason: error.reason, message: error.message, notes: timeline.notes };
  }
}

function resolveOnTimeline(trade: Trade, snapshots: MarketSnapshot[], timeline: TradeTimeline): LiveTrade | KnownTrade {
  const product = products.get(trade.product);
  if (Math.max(timeline.maturity, product.lastPayday?.(trade.terms, timeline) ?? -Infinity) < timeline.today) {
    const message = `Matured on ${dateOfDayNumber(timeline.maturity)}: nothing is left to value.`;
    return { status: 'known', state: 'matured', message, amount: 0, paidInYears: 0 };
  }
  checkSpan(timeline);
  if (!product.family) doubtUnits(trade, product, timeline);
  if (product.unit === 'option' && trade.mark !== null && trade.mark < 0) {
    warn(
      timeline,
      'doubtful-term',
      'The mark is negative. It is the value of one unit: a short’s sign goes on the quantity.',
    );
  }
  const isQuanto = paysAsQuanto(trade, snapshots, timeline);
  const resolved = resolveProduct(trade, timeline);
  if (resolved.status === 'known') return resolved;
  const { forecast } = trade;
  const contract = { ...resolved.contract, ...(isQuanto && { isQuanto }), ...(forecast && { forecast }) };
  if (trade.startDate === null && contract.kind !== 'european' && contract.kind !== 'digital') {
    inform(timeline, 'assumption', 'It has no start_date, so it starts on the valuation date.');
  }
  return {
    status: 'live',
    state: resolved.knockedIn ? 'knocked-in' : stateOf(timeline),
    contract,
    schedule: resolved.schedule,
    ...levelsOf(contract, timeline),
  };
}

function resolveProduct(trade: Trade, joint: TradeTimeline): ProductResolution<Contract> {
  const product = products.get(trade.product);
  const kind = basketKindOf(trade);
  if (!kind) return product.resolve(trade.terms, joint);
  const startLevels = itemsOf(trade.terms.startLevel).map(Number);
  const { timeline, basket } = withPerformance(joint, { kind, weights: weightsOf(trade) }, startLevels);
  const resolved = product.resolve({ ...trade.terms, startLevel: startLevels.length > 0 ? 1 : null }, timeline);
  if (resolved.status === 'known') return resolved;
  if (basket.weights.length > 1) checkContinuousWatch(resolved.contract, kind, timeline);
  // Even a payoff with no level to set needs the start, from which the performances are taken.
  const start = startsLater(timeline) ? timeline.yearsTo(timeline.start) : 0;
  return { ...resolved, contract: { ...resolved.contract, start, basket } };
}

/** Within a day the paths give each underlying's high and low, but not when it reached them. */
function checkContinuousWatch(contract: Contract, kind: Basket['kind'], timeline: TradeTimeline): void {
  if (!('barrier' in contract) || contract.barrier === null || contract.monitoring.kind !== 'continuous') return;
  if (kind === 'average') {
    const reason = 'the highs and lows of its underlyings within a day do not give those of their average';
    throw new Unpriceable('unsupported', `Continuous monitoring of an average basket is not priced: ${reason}.`);
  }
  const direction = 'direction' in contract ? contract.direction : 'down';
  if (!('upperBarrier' in contract) && direction === (kind === 'worst-of' ? 'down' : 'up')) return;
  const message =
    `A continuous barrier ${kind === 'worst-of' ? 'above' : 'below'} a ${kind} counts as hit on a day when each underlying ` +
    'reaches it, even at different times. That overstates the chance of a hit, and the range does not allow for it: ' +
    'price it with daily monitoring for the other bound.';
  warn(timeline, 'assumption', message);
}

function checkSpan({ today, start, maturity }: TradeTimeline): void {
  if (maturity - today > LONGEST_LIFE_YEARS * (DAYS_PER_YEAR + 1)) {
    throw new Unpriceable('invalid-trade', `maturity_date is over ${LONGEST_LIFE_YEARS} years away.`);
  }
  if (start === maturity && start > today) {
    throw new Unpriceable('invalid-trade', 'start_date and maturity_date roll to the same trading day.');
  }
}

function stateOf(timeline: TradeTimeline): LiveTrade['state'] {
  if (startsLater(timeline)) return 'forward-starting';
  return timeline.start === timeline.today ? 'new' : 'running';
}

function levelsOf(
  contract: Contract,
  { spot }: TradeTimeline,
): Pick<LiveTrade, 'strike' | 'barrier' | 'fartherBarrier'> {
  const isForward = contract.start > 0;
  const strike = 'strike' in contract ? contract.strike : null;
  const levels = ['barrier' in contract && contract.barrier, 'upperBarrier' in contract && contract.upperBarrier];
  const [barrier = null, fartherBarrier = null] = levels
    .flatMap((level) => (level && !isForward ? [level] : []))
    .sort((a, b) => Math.abs(a - spot) - Math.abs(b - spot));
  return {
    strike: strike !== null && isForward ? strike * spot : strike,
    barrier,
    fartherBarrier,
  };
}

function doubtUnits(trade: Trade, product: Product, timeline: TradeTimeline): void {
  const doubt = (column: string, value: number, reading: string): void =>
    warn(
      timeline,
      'doubtful-term',
      `${column} ${figureText(value)} was read as ${reading}. A percentage needs its % sign.`,
    );
  const doubtFraction = (column: string, value: number): void => doubt(column, value, `${figureText(100 * value)}%`);
  for (const [key, { column, kind }] of Object.entries(product.fields)) {
    const items = itemsOf(trade.terms[key]);
    const small = items
      .filter(isLevel)
      .find(({ relative, value }) => !relative && value > 0 && value < SMALLEST_LIKELY_LEVEL * timeline.spot);
    if (small) doubt(column, small.value, `a level, with the spot at ${figureText(timeline.spot)}`);
    const large = items.filter((item) => typeof item === 'number').find((item) => item >= 1 || item < -1);
    if ((kind === 'fraction' || kind === 'fractions') && key !== 'weights' && large !== undefined)
      doubtFraction(column, large);
  }
  const isOnBasket = product.unit === 'option' && Boolean(trade.terms.basket);
  if (isOnBasket && trade.mark !== null && trade.mark > Math.max(priceScaleOf(trade, 1), 1))
    doubtFraction('mark', trade.mark);
  if (isOnBasket && Number(trade.terms.rebate) >= 1) doubtFraction('rebate', Number(trade.terms.rebate));
  if (product.unit === 'notional' && trade.mark !== null && Math.abs(trade.mark) >= 1)
    doubtFraction('mark', trade.mark);
}
