// Finite differences on common random numbers. Their errors come from the same differences taken batch by batch.

import { attempt, NumericalError, type Outcome } from '../../errors.ts';
import { sum } from '../../math/statistics.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import type { VolatilityLevel } from '../../volatility/rule.ts';
import type { Scenario } from '../batch/layout.ts';
import { onThisThread, type Runner } from '../batch/runner.ts';
import { batchError } from '../estimate/batch-error.ts';
import { runPlan } from '../estimate/run-plan.ts';
import { buildPlan, type Item } from '../plan/plan.ts';
import { refinementLevelOf } from '../plan/refinement.ts';
import {
  BATCH_COUNT,
  type CellPrices,
  type Estimate,
  type GreekName,
  type Greeks,
  type GreeksRequest,
  type GreeksResult,
} from '../request.ts';
import { type Stencil, spotStencil, volatilityBump } from './bumps.ts';
import { hedgeWeights, movesSpot, timesOpeningReturn } from './minimum-variance.ts';

/** One price of one scenario, with its weight in a figure. */
interface Term {
  weight: number;
  scenario: Scenario;
  output: number;
}

/** The scenarios that one cell's Greeks need. */
interface Family {
  base: Scenario;
  starting: Bumped | null;
  longRun: Bumped | null;
  /** By jump process; null for one that leaves the spot alone. */
  jumped: (Scenario | null)[];
}

interface Bumped {
  stencil: Stencil;
  scenarios: Scenario[];
}

type Wants = (...names: GreekName[]) => boolean;
type Priced = Map<Scenario, Outcome<CellPrices>>;

export async function greeks(request: GreeksRequest, runner: Runner = onThisThread): Promise<GreeksResult> {
  const { contracts, curves } = request;
  if (!request.cells.every(({ volatility }) => volatilityRuleOf(volatility).scalesWithSpot)) {
    throw new NumericalError(
      'A delta from rescaled paths would be wrong in a model that does not scale with the spot.',
    );
  }
  const wants: Wants = (...names) => names.some((name) => request.wanted?.includes(name) ?? true);
  const families = request.cells.map((dynamics) =>
    familyOf({ dynamics, level: refinementLevelOf(dynamics, request.settings) }, wants),
  );
  const stencils = contracts.map((contract) => spotStencil(contract, curves.spot));
  const items = contracts.map((contract) => ({ contract }));
  const moved = contracts.flatMap((contract, index) =>
    stencils[index].shifts.map((shift) => ({ contract, spot: curves.spot + shift })),
  );
  const priced = await priceAll(request, runner, [
    {
      items: wants('delta', 'gamma', 'minimumVarianceDelta') ? [...items, ...moved] : items,
      scenarios: families.map(({ base }) => base),
    },
    {
      items,
      scenarios: families.flatMap(({ starting, longRun }) => [
        ...(starting?.scenarios ?? []),
        ...(longRun?.scenarios ?? []),
      ]),
    },
    {
      items: items.map((item) => ({ ...item, adapt: timesOpeningReturn })),
      scenarios: families.flatMap(({ jumped }) => jumped.filter((scenario) => scenario !== null)),
    },
  ]);
  return families.map((family) =>
    attempt(() =>
      stencils.map((stencil, index) => {
        const outputs = [index, contracts.length + 2 * index, contracts.length + 2 * index + 1];
        return greeksOf(family, { stencil, outputs, spot: curves.spot }, wants, priced);
      }),
    ),
  );
}

function familyOf(base: Scenario, wants: Wants): Family {
  const { dynamics } = base;
  const bump = (level: VolatilityLevel): Bumped | null => {
    const found = volatilityBump(dynamics.volatility, level);
    return (
      found && {
        stencil: found.stencil,
        scenarios: found.bumped.map((volatility) => ({ ...base, dynamics: { ...dynamics, volatility } })),
      }
    );
  };
  const hedges = wants('minimumVarianceDelta');
  return {
    base,
    starting:
      wants('vega') || (hedges && !('constantLevel' in volatilityRuleOf(dynamics.volatility)))
        ? bump('starting')
        : null,
    longRun: wants('longRunVega') ? bump('long-run') : null,
    jumped: dynamics.jumps.map((jump, openingJump) => (hedges && movesSpot(jump) ? { ...base, openingJump } : null)),
  };
}

async function priceAll(
  request: GreeksRequest,
  runner: Runner,
  passes: { items: Item[]; scenarios: Scenario[] }[],
): Promise<Priced> {
  // A difference needs the same paths on both sides, so no price may stop early.
  const market = { ...request, settings: { ...request.settings, targetError: null } };
  const total = sum(passes.map(({ scenarios }) => scenarios.length));
  const priced: Priced = new Map();
  for (const { items, scenarios } of passes.filter((pass) => pass.scenarios.length > 0)) {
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

/** Where a contract's prices at the spot and at its two bumps are. */
interface SpotPrices {
  spot: number;
  stencil: Stencil;
  outputs: number[];
}

function greeksOf(family: Family, { spot, stencil, outputs }: SpotPrices, wants: Wants, priced: Priced): Greeks {
  const { base, starting, longRun, jumped } = family;
  const [output] = outputs;
  const inSpot = (weights: number[]): Term[] =>
    weights.map((weight, point) => ({ weight, scenario: base, output: outputs[point] }));
  const inVolatility = (bumped: Bumped | null): Term[] =>
    bumped
      ? [base, ...bumped.scenarios].map((scenario, point) => ({
          weight: bumped.stencil.slope[point],
          scenario,
          output,
        }))
      : [];
  const hedge = (): Term[] => {
    const weights = hedgeWeights(base.dynamics, spot);
    return [
      ...times(weights.delta, inSpot(stencil.slope)),
      ...times(weights.vega, inVolatility(starting)),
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
