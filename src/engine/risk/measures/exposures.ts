import { sum } from '../../math/statistics.ts';
import { products } from '../../products/index.ts';
import type { Exposure, TradeFacts } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { hasModelRisk, type Position, rangeOf } from '../verdict/assess-trade.ts';
import { leastValueOf, type PriceRange } from '../verdict/range.ts';
import type { Standing } from '../verdict/standing.ts';
import { estimateOf, REPLICATE_COUNT } from './jackknife.ts';
import { priceRange } from './measures.ts';
import {
  correlationWidthsOf,
  type PriceUncertainty,
  type ReserveReplicates,
  reserveFor,
  reserveOf,
  type ValuedPosition,
  widthsOf,
} from './prudent-value.ts';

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

/** With its currency, this tells a trade's exposure from every other. `underlying` is the name of its market. */
export function exposureNameOf({ prudence }: Policy, trade: TradeFacts, underlying: string): string {
  return NAME_PARTS[prudence.netting]({ ...trade, underlying }).join(' · ');
}

export function netExposures(policy: Policy, positions: readonly Position[]): NettedExposure[] {
  const nameOf = ({ assessment, market }: Position): string =>
    exposureNameOf(policy, assessment, market.assessment.underlying);
  const keyOf = (position: Position): string => JSON.stringify([position.assessment.currency, nameOf(position)]);
  return [...Map.groupBy(positions, keyOf).values()].map((members) => {
    const [{ assessment }] = members;
    const whole = netPosition(policy, members);
    const withModelRisk = members.filter((member) => hasModelRisk(policy, member));
    const isWhole = withModelRisk.length === members.length;
    const modelled = isWhole ? whole : withModelRisk.length > 0 ? netPosition(policy, withModelRisk) : null;
    const { reserve, steps } = reserveFor(whole, modelled, whole.uncertainty, policy.prudence);
    const { spread, down, up } = widthsOf(whole.uncertainty);
    const ofCorrelations = correlationWidthsOf(whole.correlationMoves);
    const beyondModels = 2 * spread + down + up + ofCorrelations.down + ofCorrelations.up;
    const exposure = {
      name: nameOf(members[0]),
      currency: assessment.currency,
      tradeCount: members.length,
      range: estimateOf(whole.values.map((each) => priceRange(each) + beyondModels)),
      ...reserveOf(reserve),
      steps,
    };
    return { exposure, reserve };
  });
}

/** Cell by cell. In a cell that does not count for it, a trade stands at the middle of its prices. */
function netPosition(policy: Policy, members: readonly Position[]): ValuedPosition & Pick<PriceRange, 'uncertainty'> {
  const standings = [...new Set(members.map((member) => member.standings.judged))];
  const cells = [...new Set(standings.flatMap(({ counted }) => counted.map(({ index }) => index)))];
  const values = Array.from({ length: REPLICATE_COUNT }, () => cells.map(() => 0));
  const says = standings.map(() => 0);
  const net: PriceUncertainty = { spreadMoves: [], extrapolations: [] };
  const correlationMoves: number[] = [];
  let least = 0;
  for (const member of members) {
    const { quantity } = member.trade;
    const range = rangeOf(policy, member);
    const { standing, prices, independent, uncertainty } = range;
    least += leastValueOf(range, quantity);
    const places = cells.map((cell) => standing.counted.findIndex(({ index }) => index === cell));
    const isModelled = hasModelRisk(policy, member);
    for (let replicate = 0; replicate < REPLICATE_COUNT; replicate++) {
      const [total, own] = [values[replicate], prices[replicate]];
      // A quoted European has the middle of its quote in every cell, which need not be its independent price.
      const middle = isModelled ? independent[replicate] : own[0];
      for (let at = 0; at < places.length; at++) total[at] += quantity * (places[at] < 0 ? middle : own[places[at]]);
    }
    says[standings.indexOf(standing)] += Math.abs(quantity) * priceRange(prices[0]);
    const addMoves = (total: number[], changes: readonly number[] = []): void => {
      for (const [at, change] of changes.entries()) total[at] = (total[at] ?? 0) + quantity * change;
    };
    addMoves(net.spreadMoves, uncertainty?.spreadMoves);
    addMoves(net.extrapolations, uncertainty?.extrapolations);
    addMoves(correlationMoves, range.correlationMoves?.[0]);
  }
  const fairValue = sum(members.map((member) => member.reserve.fairValue));
  return {
    values,
    weights: blendedWeights(cells, standings, says),
    fairValue,
    least,
    correlationMoves,
    uncertainty: policy.basis === 'market' ? net : null,
  };
}

/** By cell. Trades may differ in how they weigh the cells; each standing has a say in proportion to its trades' ranges. */
function blendedWeights(cells: readonly number[], standings: readonly Standing[], says: readonly number[]): number[] {
  const total = sum(says);
  const weights = cells.map(() => 0);
  for (const [at, { counted, weights: own }] of standings.entries()) {
    const say = total > 0 ? says[at] / total : 1 / standings.length;
    for (const [place, { index }] of counted.entries()) weights[cells.indexOf(index)] += say * own[place];
  }
  return weights;
}
