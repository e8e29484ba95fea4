// The market basis: the anchored cells' range, and what the quotes themselves leave open.
import { quotedRangeAt } from '../../local-vol/market-surface.ts';
import { isVanilla, payoffRuleOf } from '../../products/contract.ts';
import type { LiveTrade } from '../../products/resolve.ts';
import type { Trade } from '../../products/trade.ts';
import type { VanillaQuote } from '../assessment.ts';
import { estimateOf, REPLICATE_COUNT } from '../measures/jackknife.ts';
import type { Policy } from '../policy/policy.ts';
import { logStrikeOf, memberLevelOf } from '../pricing/levels.ts';
import { type MarketView, membersOf } from '../pricing/priced-market.ts';
import { limitsOf } from './judge.ts';
import { quoteFor, rangeOfQuote, vanillaQuoteOf } from './quoted.ts';
import { anchoredRange, type PriceRange, priceIn, widened } from './range.ts';
import type { Standing } from './standing.ts';

/** Of the tolerance. A trade whose levels are all quoted is still beyond the quotes if the wings move it by more. */
const FELT_EXTRAPOLATION = 0.1;

/** A trade, and where its prices are. */
export interface PlacedTrade {
  market: MarketView;
  /** Among the trades of its group's plan. */
  slot: number;
  trade: Trade;
  /** Null where its value is known. */
  live: LiveTrade | null;
}

export interface MarketRange extends PriceRange {
  /** For a European. */
  vanilla: VanillaQuote | null;
}

export function marketRange(policy: Policy, placed: PlacedTrade, standing: Standing): MarketRange {
  const { market, slot, trade, live } = placed;
  const models = anchoredRange(standing, slot);
  const [independent] = models.independent;
  const spreadMoves = market.spreadMoves.map((moves) => moves[slot] ?? 0);
  if (!live || !isVanilla(live.contract)) {
    const extrapolations = extrapolationsOf(policy, placed, independent);
    const canCostHolder = live ? payoffRuleOf(live.contract).canCostHolder?.(live.contract) : false;
    return { ...widened({ ...models, canCostHolder }, { spreadMoves, extrapolations }), vanilla: null };
  }
  const quote = quoteFor(market.plan.market.surface, trade.maturityDate, live.contract);
  const vanilla = vanillaQuoteOf(market.plan.curves, live.contract, { independent, mark: trade.mark, quote });
  const limit = (value: number): PriceRange['low'] => ({ value, standardError: 0, cell: null });
  if (!quote) {
    const exact = { ...models, low: limit(independent), high: limit(independent) };
    return {
      ...widened(exact, { spreadMoves, extrapolations: extrapolationsOf(policy, placed, independent) }),
      vanilla,
    };
  }
  const { low, high, price } = rangeOfQuote(quote, independent, Math.abs(spreadMoves[0] ?? 0));
  const [middle, halfWidth] = [(low + high) / 2, (high - low) / 2];
  // The surface's moves, sized to the quote, so that a low strike does not net in full against a high one.
  const [parallel = 0, tilt = 0] = spreadMoves;
  const ownMoves = [halfWidth, parallel > 0 ? (halfWidth * tilt) / parallel : 0];
  return {
    standing,
    prices: models.prices.map((each) => each.map(() => middle)),
    independent: new Array<number>(REPLICATE_COUNT).fill(price),
    low: limit(low),
    high: limit(high),
    uncertainty: { spreadMoves: ownMoves, extrapolations: [] },
    vanilla,
  };
}

/** What each of the other extrapolations changes the price by. None for a trade within the quotes. */
function extrapolationsOf(policy: Policy, placed: PlacedTrade, independent: number): number[] {
  const { market, slot, trade, live } = placed;
  if (!live || !market.wings) return [];
  const central = priceIn(market.wings.central.anchored, slot);
  const changes = market.wings.variants
    .map(({ anchored }) => estimateOf(priceIn(anchored, slot).map((price, replicate) => price - central[replicate])))
    .filter(({ value }) => Number.isFinite(value));
  const least = FELT_EXTRAPOLATION * limitsOf(policy, trade, market.assessment.spot, independent).tolerance;
  const isFelt = changes.some(
    ({ value, standardError }) => Math.abs(value) > least + policy.standardErrors * standardError,
  );
  return isFelt || liesBeyondQuotes(market, live) ? changes.map(({ value }) => value) : [];
}

function liesBeyondQuotes(market: MarketView, live: LiveTrade): boolean {
  const { contract, strike, barrier, fartherBarrier } = live;
  return membersOf(market).some(({ marketSurface, plan: { curves } }, member) => {
    if (!marketSurface?.ok) return false;
    const quoted = quotedRangeAt(marketSurface.value, contract.maturity);
    if (!quoted) return true;
    return [strike, barrier, fartherBarrier].some((level) => {
      const logStrike =
        level === null ? 0 : logStrikeOf(curves, contract.maturity, memberLevelOf(contract, member, curves, level));
      return logStrike < quoted[0] - 1e-9 || logStrike > quoted[1] + 1e-9;
    });
  });
}
