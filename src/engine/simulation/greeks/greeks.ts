// Finite differences on common random numbers. Their errors come from the same differences taken batch by batch.

import { attempt, NumericalError, type Outcome } from '../../errors.ts';
import { pureCurvesOf } from '../../market/term-structure.ts';
import { type Estimate, sum } from '../../math/statistics.ts';
import { basketLevel } from '../../payoff/basket.ts';
import type { Contract } from '../../products/contract.ts';
import { type Volatility, volatilityRuleOf } from '../../volatility/index.ts';
import type { VolatilityLevel } from '../../volatility/rule.ts';
import { onThisThread, type Runner } from '../batch/runner.ts';
import { legsOf, type Scenario, withLegs } from '../batch/scenario.ts';
import { batchError } from '../estimate/batch-error.ts';
import { runPlan } from '../estimate/run-plan.ts';
import type { Item } from '../plan/listed-payoff.ts';
import { buildPlan } from '../plan/plan.ts';
import { scenariosOf } from '../plan/scenarios.ts';
import {
  BATCH_COUNT,
  type CellPrices,
  type GreekName,
  type Greeks,
  type GreeksRequest,
  type GreeksResult,
  underlyingsOf,
} from '../request.ts';
import { type Stencil, spotStencil, volatilityBump } from './bumps.ts';
import { hedgeWeights, movesSpot, timesOpeningReturn } from './minimum-variance.ts';

/** One price of one scenario. */
interface PricePlace {
  scenario: Scenario;
  output: number;
}

/** A price with its weight in a figure. */
interface Term extends PricePlace {
  weight: number;
}

/** Some items in some scenarios, on one plan. */
interface Pass {
  items: Item[];
  scenarios: Scenario[];
  /** A volatility that is moved off the spot or the state that it was fitted at has no known vanilla prices. */
  withoutControls?: boolean;
}

/** The scenarios that one cell's Greeks need. */
interface Family {
  base: Scenario;
  /** By contract, where paths do not scale with the spot: from the spot itself, and from its two bumps. */
  fromSpots: Scenario[][] | null;
  starting: Bumped | null;
  longRun: Bumped | null;
  /** For the minimum-variance delta. */
  state: Bumped | null;
  /** By jump process; null for one that leaves the spot alone. */
  jumped: (Scenario | null)[];
}

interface Bumped {
  stencil: Stencil;
  /** Unbumped, and then at the stencil's two shifts. */
  scenarios: Scenario[];
}

type Wants = (...names: GreekName[]) => boolean;
type Priced = Map<Scenario, Outcome<CellPrices>>;

const SPOT_GREEKS: GreekName[] = ['delta', 'gamma', 'minimumVarianceDelta'];

/** On a basket all the underlyings move together, and the spot is the basket's performance. */
export async function greeks(request: GreeksRequest, runner: Runner = onThisThread): Promise<GreeksResult> {
  const { contracts, curves, joint } = request;
  const underlyings = underlyingsOf(request);
  // No one share hedges a basket.
  const isPossible = (name: GreekName): boolean => name !== 'minimumVarianceDelta' || !joint?.others.length;
  const wants: Wants = (...names) => names.some((name) => isPossible(name) && (request.wanted?.includes(name) ?? true));
  const levels = contracts.map(({ basket }) => (basket ? basketLevel(basket) : curves.spot));
  const stencils = contracts.map((contract, index) => spotStencil(contract, levels[index]));
  const spots = stencils.map(({ shifts }, index) => [0, ...shifts].map((shift) => levels[index] + shift));
  const atRisk = underlyings.map((own) => pureCurvesOf(own.curves).spot / own.curves.spot);
  const spotShifts = spots.map((own) =>
    own.map((spot) => atRisk.map((share) => Math.log(share === 1 ? spot / own[0] : 1 + (spot / own[0] - 1) / share))),
  );
  const families = scenariosOf(request).map((scenario) => familyOf(scenario, spotShifts, wants));
  const priced = await priceAll(request, runner, passesOf(families, contracts, wants(...SPOT_GREEKS) ? spots : []));
  return families.map((family) =>
    attempt(() =>
      stencils.map((stencil, index) => {
        const outputs = [index, contracts.length + 2 * index, contracts.length + 2 * index + 1];
        const points = outputs.map((output, point) =>
          family.fromSpots
            ? { scenario: family.fromSpots[index][point], output: 0 }
            : { scenario: family.base, output },
        );
        return greeksOf(family, { stencil, points, output: index, spot: levels[index] * atRisk[0] }, wants, priced);
      }),
    ),
  );
}

/** `spotShifts` is by contract, point and underlying: the log move of the part of the spot that is at risk. */
function familyOf(base: Scenario, spotShifts: readonly number[][][], wants: Wants): Family {
  const { dynamics } = base;
  const { fromSpot } = volatilityRuleOf(dynamics.volatility);
  const withVolatilities = (change: (volatility: Volatility, underlying: number) => Volatility): Scenario =>
    withLegs(
      base,
      legsOf(base).map((leg, at) => ({
        ...leg,
        dynamics: { ...leg.dynamics, volatility: change(leg.dynamics.volatility, at) },
      })),
    );
  const bump = (level: VolatilityLevel, unbumped: Scenario): Bumped | null => {
    const volatilities = legsOf(base).map((leg) => leg.dynamics.volatility);
    const found = volatilityBump(volatilities, level);
    const bumped = found?.bumped.map((own) => withVolatilities((_, underlying) => own[underlying])) ?? [];
    return found && { stencil: found.stencil, scenarios: [unbumped, ...bumped] };
  };
  const hedges = wants('minimumVarianceDelta');
  const starting = wants('vega') ? bump('starting', base) : null;
  // Where paths scale, the state is the starting level, and one bump serves both.
  const state = hedges ? bump('state', fromSpot ? { ...base } : base) : null;
  return {
    base,
    fromSpots:
      fromSpot &&
      spotShifts.map((own) =>
        own.map((shifts) => withVolatilities((volatility, at) => fromSpot(volatility, shifts[at]))),
      ),
    starting,
    longRun: wants('longRunVega') ? bump('long-run', base) : null,
    state: state && !fromSpot ? (starting ?? state) : state,
    jumped: dynamics.jumps.map((jump, openingJump) => (hedges && movesSpot(jump) ? { ...base, openingJump } : null)),
  };
}

/** `spots` is by contract: today's and its two bumps. It is empty where no Greek needs them. */
function passesOf(families: readonly Family[], contracts: readonly Contract[], spots: readonly number[][]): Pass[] {
  const items = contracts.map((contract) => ({ contract }));
  const rescaled = spots.flatMap((own, index) => own.slice(1).map((spot) => ({ contract: contracts[index], spot })));
  const bumpsOf = ({ fromSpots, starting, longRun, state }: Family): Scenario[] =>
    [...new Set([starting, longRun, fromSpots ? null : state])].flatMap((bumped) => bumped?.scenarios.slice(1) ?? []);
  const restarted = spots.flatMap((own, index) =>
    own.map((spot, point) => ({
      items: [{ contract: contracts[index], spot }],
      scenarios: families.flatMap(({ fromSpots }) => fromSpots?.[index][point] ?? []),
      withoutControls: true,
    })),
  );
  return [
    { items: [...items, ...rescaled], scenarios: families.map(({ base }) => base) },
    { items, scenarios: families.flatMap(bumpsOf) },
    {
      items: items.map((item) => ({ ...item, adapt: timesOpeningReturn })),
      scenarios: families.flatMap(({ jumped }) => jumped.filter((scenario) => scenario !== null)),
    },
    ...restarted,
    {
      items,
      scenarios: families.flatMap(({ fromSpots, state }) => (fromSpots && state?.scenarios) ?? []),
      withoutControls: true,
    },
  ];
}

async function priceAll(request: GreeksRequest, runner: Runner, passes: readonly Pass[]): Promise<Priced> {
  const total = sum(passes.map(({ scenarios }) => scenarios.length));
  const priced: Priced = new Map();
  for (const { items, scenarios, withoutControls } of passes.filter((pass) => pass.scenarios.length > 0)) {
    // A difference needs the same paths on both sides, so no price may stop early.
    const controlVariates = request.settings.controlVariates && !withoutControls;
    const market = { ...request, settings: { ...request.settings, targetError: null, controlVariates } };
    const before = priced.size;
    const progress = (fraction: number): void => runner.progress?.((before + fraction * scenarios.length) / total);
    await runPlan(
      { plan: buildPlan(items, market), market, scenarios, runner: { ...runner, progress } },
      (index, prices) => {
        priced.set(scenarios[index], prices);
      },
    );
  }
  return priced;
}

/** Where one contract's prices are. */
interface ContractPrices {
  /** In the passes that price every contract once. */
  output: number;
  /** The part of it that is at risk. */
  spot: number;
  stencil: Stencil;
  /** At the spot and at its two bumps. */
  points: PricePlace[];
}

function greeksOf(family: Family, prices: ContractPrices, wants: Wants, priced: Priced): Greeks {
  const { base, starting, longRun, state, jumped } = family;
  const { output, spot, stencil, points } = prices;
  const inSpot = (weights: number[]): Term[] => weights.map((weight, point) => ({ weight, ...points[point] }));
  const inVolatility = (bumped: Bumped | null): Term[] =>
    bumped?.scenarios.map((scenario, point) => ({ weight: bumped.stencil.slope[point], scenario, output })) ?? [];
  const hedge = (): Term[] => {
    const weights = hedgeWeights(base.dynamics, spot);
    return [
      ...times(weights.delta, inSpot(stencil.slope)),
      ...times(weights.vega, inVolatility(state)),
      { weight: weights.price, scenario: base, output },
      ...jumped.flatMap((scenario, index) => (scenario ? [{ weight: weights.jumps[index], scenario, output }] : [])),
    ];
  };
  const { values, standardErrors } = pricesOf(base, priced);
  return {
    price: { value: values[output], standardError: standardErrors[output] },
    delta: wants('delta') ? combine(inSpot(stencil.slope), priced) : null,
    gamma: wants('gamma') ? combine(inSpot(stencil.curvature), priced) : null,
    vega: wants('vega') ? combine(inVolatility(starting), priced) : null,
    longRunVega: longRun && combine(inVolatility(longRun), priced),
    minimumVarianceDelta: wants('minimumVarianceDelta') ? combine(hedge(), priced) : null,
  };
}

function times(factor: number, terms: readonly Term[]): Term[] {
  return terms.map((term) => ({ ...term, weight: factor * term.weight }));
}

function pricesOf(scenario: Scenario, priced: Priced): CellPrices {
  const prices = priced.get(scenario);
  if (!prices?.ok) throw new NumericalError(prices?.reason);
  return prices.value;
}

function combine(terms: readonly Term[], priced: Priced): Estimate {
  let value = 0;
  const byBatch = new Array<number>(BATCH_COUNT).fill(0);
  for (const { weight, scenario, output } of terms) {
    const { values, batchValues } = pricesOf(scenario, priced);
    value += weight * values[output];
    for (let batch = 0; batch < BATCH_COUNT; batch++)
      byBatch[batch] += weight * batchValues[output * BATCH_COUNT + batch];
  }
  return { value, standardError: batchError(byBatch.map((inBatch) => inBatch - byBatch[0])) };
}
