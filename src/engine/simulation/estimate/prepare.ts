// What a scenario needs before its first path: its claims' prices, the market's, and its leverage.
import { remembered } from '../../../common/remembered.ts';
import { attempt, type Outcome, resultOf } from '../../errors.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import { AnchoredTally } from '../anchoring/anchored-tally.ts';
import { anchorOptionsOf } from '../anchoring/anchors.ts';
import type { AnchorTarget, MarketPrices } from '../anchoring/market-prices.ts';
import type { Runner } from '../batch/runner.ts';
import { type Leg, legsOf, type Scenario, withLegs } from '../batch/scenario.ts';
import { type ClaimGroup, groupsOn, inGroupOrder } from '../plan/claims.ts';
import type { Plan } from '../plan/plan.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import { type Market, underlyingsOf } from '../request.ts';
import { Tally } from './tally.ts';

/** One scenario of a group. */
export interface GroupMember {
  scenario: Scenario;
  tally: Outcome<Tally>;
}

export type Preparer = (scenario: Scenario, index: number) => Promise<GroupMember>;

interface Setting {
  plan: Plan;
  market: Market;
  runner: Runner;
  timeSteps: TimeSteps[][];
}

export function preparerOf({ plan, market, runner, timeSteps }: Setting): Preparer {
  const { settings } = market;
  const underlyings = underlyingsOf(market);
  const marketClaims = [...plan.claims, ...anchorOptionsOf(plan.anchors?.dates ?? [])];
  const marketPrices = underlyings.map(() => new Map<AnchorTarget, Promise<Outcome<MarketPrices>>>());
  const prepareLeg = async (
    { dynamics }: Leg,
    underlying: number,
    level: number,
    index: number,
  ): Promise<PreparedLeg> => {
    const { volatility } = dynamics;
    const target = underlyings[underlying].anchoring?.targets[index];
    const steps = timeSteps[underlying].at(level);
    const needsLeverage = steps && volatilityRuleOf(volatility).stepper(volatility, 'auto').leverage;
    const [claims, onMarket, leverage] = await Promise.all([
      runner.run('runClaims', { dynamics, claims: groupsOn(plan.claims, underlying) }),
      target &&
        remembered(marketPrices[underlying], target, () =>
          runner.run('runMarketClaims', { target, claims: groupsOn(marketClaims, underlying) }),
        ),
      needsLeverage && runner.run('runLeverage', { volatility, steps, settings }),
    ]);
    return { claims, onMarket, leverage };
  };
  return async (scenario, index) => {
    const legs = legsOf(scenario);
    const prepared = await Promise.all(
      legs.map((leg, underlying) => prepareLeg(leg, underlying, scenario.level, index)),
    );
    const member = attempt((): GroupMember => {
      const claims = prepared.map((leg) => resultOf(leg.claims));
      const onMarket = prepared.flatMap((leg) => (leg.onMarket ? resultOf(leg.onMarket) : []));
      const leverages = prepared.map(({ leverage }) => leverage && resultOf(leverage));
      const anchored = onMarket.length > 0 ? new AnchoredTally(plan, joinedPrices(marketClaims, onMarket)) : null;
      const leveraged = legs.map((leg, underlying) => ({ ...leg, leverage: leverages[underlying] }));
      const tally = new Tally(plan, inGroupOrder(plan.claims, claims), anchored, settings.sampler);
      return { scenario: withLegs(scenario, leveraged), tally: { ok: true, value: tally } };
    });
    return member.ok ? member.value : { scenario, tally: member };
  };
}

interface PreparedLeg {
  claims: Outcome<number[][]>;
  onMarket?: Outcome<MarketPrices> | null;
  leverage?: Outcome<Float32Array | null>;
}

/** A spread move is that of all the underlyings' quotes at once. */
function joinedPrices(groups: readonly ClaimGroup[], byUnderlying: readonly MarketPrices[]): MarketPrices {
  const join = (part: (own: MarketPrices) => number[][]): number[][] => inGroupOrder(groups, byUnderlying.map(part));
  return {
    prices: join(({ prices }) => prices),
    spreadMoves: byUnderlying[0].spreadMoves.map((_, move) => join(({ spreadMoves }) => spreadMoves[move])),
  };
}
