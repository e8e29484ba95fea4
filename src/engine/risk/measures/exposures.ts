import { sum } from '../../math/statistics.ts';
import { products } from '../../products/index.ts';
import type { Exposure, TradeFacts } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { admittedPrices, type Position } from '../verdict/assess-trade.ts';
import { addScaled, estimateOf, REPLICATE_COUNT } from './jackknife.ts';
import { priceRange } from './measures.ts';
import { type ReserveReplicates, reserveFor, reserveOf } from './prudent-value.ts';

export interface NettedExposure {
  exposure: Exposure;
  reserve: ReserveReplicates;
}

/** Never across underlyings, whose cells are different fits, nor across currencies. */
const NAME_PARTS: Record<Policy['prudence']['netting'], (trade: TradeFacts) => string[]> = {
  underlying: ({ underlying }) => [underlying],
  'underlying-product': ({ underlying, product }) => [underlying, products.get(product).label],
  'underlying-desk': ({ underlying, desk }) => [underlying, desk ?? 'No desk'],
};

export function netExposures({ prudence }: Policy, positions: readonly Position[]): NettedExposure[] {
  const partsOf = NAME_PARTS[prudence.netting];
  const keyOf = ({ assessment }: Position): string => JSON.stringify([assessment.currency, partsOf(assessment)]);
  return [...Map.groupBy(positions, keyOf).values()].map((members) => {
    const [{ assessment, market }] = members;
    const values = netValues(members);
    const fairValue = sum(members.map((member) => member.reserve.fairValue));
    const reserve = reserveFor(values, market.weights, fairValue, prudence);
    const exposure = {
      name: partsOf(assessment).join(' · '),
      currency: assessment.currency,
      tradeCount: members.length,
      range: estimateOf(values.map(priceRange)),
      ...reserveOf(reserve),
    };
    return { exposure, reserve };
  });
}

/** By replicate, then by admitted cell. */
function netValues(members: readonly Position[]): number[][] {
  const net = Array.from({ length: REPLICATE_COUNT }, () => members[0].market.admitted.map(() => 0));
  for (const { market, slot, trade } of members) {
    const prices = admittedPrices(market, slot);
    for (const [replicate, total] of net.entries()) addScaled(total, prices[replicate], trade.quantity);
  }
  return net;
}
