// A group's trades against its markets, which are in the group's order and not in each trade's own.
import type { Basket } from '../../payoff/basket.ts';
import type { MarketSnapshot } from '../../products/resolution.ts';
import { type Resolution, resolveTrade } from '../../products/resolve.ts';
import { marketNeedsOf, type Trade } from '../../products/trade.ts';
import type { MarketInputs } from '../run.ts';
import { sameName } from '../verdict/trade-facts.ts';
import type { JointPlan } from './joint-plan.ts';

export function resolverOf(markets: readonly MarketInputs[], joint: JointPlan | null): (trade: Trade) => Resolution {
  const snapshots = markets.map(({ surface: { date, spot }, history, holidays, currency }): MarketSnapshot => {
    return { date, spot, history, holidays: new Set(holidays), currency };
  });
  return (trade) => {
    const places = marketNeedsOf(trade).underlyings.map((name) =>
      markets.findIndex(({ underlying }) => sameName(underlying, name)),
    );
    const resolution = resolveTrade(
      trade,
      places.map((place) => snapshots[place]),
    );
    const message = lackOf(resolution, markets, joint);
    if (message) return { status: 'unpriced', reason: 'missing-market', message, notes: resolution.notes };
    if (resolution.status !== 'live' || !resolution.contract.basket) return resolution;
    return {
      ...resolution,
      contract: { ...resolution.contract, basket: reordered(resolution.contract.basket, places) },
    };
  };
}

function lackOf(resolution: Resolution, markets: readonly MarketInputs[], joint: JointPlan | null): string | null {
  if (resolution.status === 'unpriced') return null;
  if (resolution.status === 'known') {
    return joint && !joint.discounts.ok && resolution.amount * resolution.paidInYears ? joint.discounts.reason : null;
  }
  const unknown = markets.filter(({ currency }) => !currency).map(({ underlying }) => underlying);
  if (resolution.contract.isQuanto && unknown.length > 0) {
    return `It is a quanto, and the currency of ${unknown.join(' and ')} is not known. Give it in the market data.`;
  }
  return joint && !joint.links.ok ? joint.links.reason : null;
}

function reordered({ kind, weights, performances }: Basket, places: readonly number[]): Basket {
  const inOrder = (own: readonly number[]): number[] => places.map((_, place) => own[places.indexOf(place)]);
  return { kind, weights: inOrder(weights), performances: inOrder(performances) };
}
