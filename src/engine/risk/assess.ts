import { rejectionText } from '../products/book.ts';
import { marketNeedsOf } from '../products/trade.ts';
import { raiseAlerts } from './alerts/index.ts';
import type { Alert, Assessment, BookTotal, Headline, Money, Reserve, TradeAssessment } from './assessment.ts';
import { changesSince, summariseMarket } from './changes.ts';
import { justify } from './justifications/index.ts';
import { bookReserveOf } from './measures/booked.ts';
import { coverageOf } from './measures/coverage.ts';
import { netExposures } from './measures/exposures.ts';
import { bookTotals, countVerdicts, groupTotals, isPosition, type Member } from './measures/totals.ts';
import { rankingSize } from './policy/currencies.ts';
import type { Policy } from './policy/policy.ts';
import { type MarketView, type PricedMarket, viewMarket } from './pricing/priced-market.ts';
import type { Repricings } from './repricing/index.ts';
import { withLastPrices } from './repricing/last-run.ts';
import type { RunInputs } from './run.ts';
import { hasPrices, wholeReserve } from './summary.ts';
import { assessTrade, type Position, unpricedTrade } from './verdict/assess-trade.ts';
import { withExternalPrices } from './verdict/external.ts';
import { factsOf, sameName } from './verdict/trade-facts.ts';

/** As many as the regulatory return lists. */
const LARGEST_LISTED = 20;

/** A book with its verdicts, before anything is summed or explained. */
export interface JudgedBook {
  markets: MarketView[];
  members: Member[];
  positions: Position[];
}

export function judgeBook(inputs: RunInputs, priced: readonly PricedMarket[]): JudgedBook {
  const markets = priced.map((market, group) =>
    viewMarket(inputs.policy, market, market.members ? group - inputs.markets.length : null),
  );
  const members = assessTrades(inputs, markets);
  return { markets, members, positions: members.filter(isPosition) };
}

/** From verdicts to justifications, totals, reserves and alerts. Its cost is linear in the book. */
export function assess(
  inputs: RunInputs,
  { markets, members, positions }: JudgedBook,
  { movedBarriers, sensitivities }: Repricings,
): Assessment {
  const { policy, previous } = inputs;
  for (const position of positions) {
    const { check } = position.assessment;
    if (check) check.justifications = justify(policy, position, movedBarriers.get(position));
  }
  const netted = netExposures(policy, positions);
  const totals = bookTotals(policy, members, netted);
  const unalerted = members.map(({ assessment }) => assessment);
  const singles = markets.filter(({ joint }) => joint === null);
  const summaries = singles.map((market) =>
    summariseMarket(policy, market.plan.market, market.calibration, market.assessment),
  );
  const changes = previous && changesSince(previous, summaries, unalerted);
  const sinceLastRun = { changes, lastPrices: withLastPrices(previous, positions), sensitivities };
  const { alerts, byTrade } = raiseAlerts({
    inputs,
    markets,
    singles,
    trades: unalerted,
    positions,
    totals,
    ...sinceLastRun,
  });
  const trades = unalerted.map((trade) => ({ ...trade, alerts: byTrade.get(trade.id) ?? [] }));
  const exposures = netted.map(({ exposure }) => exposure);
  return {
    headline: headlineOf(policy, trades, totals, alerts),
    ...coverageOf(policy.currencies, trades),
    markets: singles.map(({ assessment }) => assessment),
    joints: markets.slice(singles.length).map(({ assessment }) => assessment),
    trades,
    totals,
    groups: groupTotals(policy, members),
    exposures: exposures.sort((a, b) => reserveSize(policy, b, b.currency) - reserveSize(policy, a, a.currency)),
    largestReserves: largestReserves(policy, trades),
    alerts,
    changes,
  };
}

function assessTrades(inputs: RunInputs, markets: readonly MarketView[]): Member[] {
  const { book, policy, missingMarkets } = inputs;
  const facts = factsOf(inputs);
  const assessed = new Map<number, Member>();
  for (const market of markets) {
    for (const [slot, { index }] of market.plan.trades.entries()) {
      const trade = { ...book.trades[index], currency: facts[index].currency };
      assessed.set(index, assessTrade(policy, market, slot, trade, facts[index]));
    }
  }
  const withoutSurface = (index: number): Member => {
    const { underlyings } = marketNeedsOf(book.trades[index]);
    const missing = missingMarkets.filter(({ underlying }) => underlyings.some((name) => sameName(underlying, name)));
    const message = missing.map((each) => each.message).join(' ') || 'It has no surface.';
    return { assessment: unpricedTrade(facts[index], 'no-surface', message) };
  };
  const members = [
    ...book.trades.map((_, index) => assessed.get(index) ?? withoutSurface(index)),
    ...book.rejected.map((row, index) => ({
      assessment: unpricedTrade(facts[book.trades.length + index], row.reason, rejectionText(row)),
    })),
  ];
  const external = Map.groupBy(inputs.external.prices, ({ tradeId }) => tradeId);
  return members.map((member, index) => {
    const prices = external.get(member.assessment.id);
    return prices
      ? { ...member, assessment: withExternalPrices(inputs, member.assessment, book.trades.at(index), prices) }
      : member;
  });
}

function reserveSize({ currencies, prudence }: Policy, reserve: Reserve, currency: string | null): number {
  return rankingSize(currencies, [{ amount: wholeReserve(reserve, prudence.method), currency }]);
}

function largestReserves(policy: Policy, trades: readonly TradeAssessment[]): number[] {
  const sizes = trades.map(({ valuation, currency }) =>
    valuation ? reserveSize(policy, valuation.reserve, currency) : 0,
  );
  return [...sizes.keys()]
    .filter((index) => sizes[index] > 0)
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, LARGEST_LISTED);
}

function headlineOf(
  policy: Policy,
  trades: readonly TradeAssessment[],
  totals: readonly BookTotal[],
  alerts: readonly Alert[],
): Headline {
  const priced = totals.filter(hasPrices);
  const amounts = (amountOf: (total: BookTotal) => number): Money[] =>
    priced.map((total) => ({ amount: amountOf(total), currency: total.currency }));
  const counts = { critical: 0, warning: 0, info: 0 };
  for (const { severity } of alerts) counts[severity]++;
  return {
    verdicts: countVerdicts(trades),
    alerts: counts,
    difference: amounts(({ difference }) => difference),
    range: amounts(({ measures }) => measures.range.value),
    ...bookReserveOf(
      policy,
      priced.map(({ currency, nettedReserve }) => ({ currency, ...nettedReserve })),
    ),
  };
}
