import { attempt, type Outcome } from '../errors.ts';
import type { VanillaGroup } from '../local-vol/pricing.ts';
import { cashAfter, discountAt, forwardAt, pureCurvesOf, type TermStructure } from '../market/term-structure.ts';
import type { Dynamics } from '../models/dynamics.ts';
import type { EuropeanContract } from '../products/contract.ts';
import { onThisThread, type Runner } from './batch/runner.ts';
import { runPlan } from './estimate/run-plan.ts';
import { priceClaims } from './plan/claims.ts';
import { buildPlan } from './plan/plan.ts';
import { scenariosOf } from './plan/scenarios.ts';
import {
  BATCH_COUNT,
  type CellPrices,
  type CheckedPrices,
  type Prices,
  type SimulationRequest,
  type SimulationResult,
} from './request.ts';

/** The checks' strikes lie at the forward and this far to either side of it, in log terms, after one year. */
const CHECK_SPREAD = 0.15;

/** Prices every contract in every cell. */
export async function simulate(request: SimulationRequest, runner: Runner = onThisThread): Promise<SimulationResult> {
  const result: SimulationResult = [];
  await simulateEach(request, runner, (cell, prices) => {
    result[cell] = prices;
  });
  return result;
}

/** The same for a large book: each cell is handed over as it finishes, and not kept. */
export async function simulateEach(
  request: SimulationRequest,
  runner: Runner,
  finish: (cell: number, prices: Outcome<CheckedPrices>) => void,
): Promise<void> {
  const { cells, contracts } = request;
  const checks = checksOf(request);
  const items = [
    ...contracts.map((contract) => ({ contract })),
    ...checks.map((contract) => ({ contract, isCheck: true })),
  ];
  const scenarios = scenariosOf(request);
  await runPlan({ plan: buildPlan(items, request), market: request, scenarios, runner }, (cell, prices) =>
    finish(cell, prices.ok ? attempt(() => withChecks(request, cells[cell], checks, prices.value)) : prices),
  );
}

/** Three strikes at the longest maturity and at a quarter of it: dates that the grid has anyway. Joint paths have none. */
function checksOf({ contracts, tradingDays, curves, joint }: SimulationRequest): EuropeanContract[] {
  if (contracts.length === 0 || joint) return [];
  const horizon = contracts.reduce((longest, { maturity }) => Math.max(longest, maturity), 0);
  const early = tradingDays.findLast((day) => day > 0 && day <= horizon / 4);
  return (early === undefined ? [horizon] : [early, horizon]).flatMap((maturity) =>
    [-1, 0, 1].map((side) => ({
      kind: 'european',
      optionType: side < 0 ? 'put' : 'call',
      strike:
        cashAfter(curves, maturity) +
        forwardAt(pureCurvesOf(curves), maturity) * Math.exp(side * CHECK_SPREAD * Math.sqrt(maturity)),
      start: 0,
      maturity,
    })),
  );
}

function withChecks(
  request: SimulationRequest,
  dynamics: Dynamics,
  checks: readonly EuropeanContract[],
  prices: CellPrices,
): CheckedPrices {
  const count = request.contracts.length;
  const ofContracts = ({ values, standardErrors, batchValues }: Prices): Prices => ({
    values: values.slice(0, count),
    standardErrors: standardErrors.slice(0, count),
    batchValues: batchValues.subarray(0, count * BATCH_COUNT),
  });
  const { paths, anchored } = prices;
  const exact = exactPrices(dynamics, request.curves, checks);
  return {
    ...ofContracts(prices),
    paths,
    anchored: anchored && {
      ...ofContracts(anchored),
      spreadMoves: anchored.spreadMoves.map((moves) => moves.slice(0, count)),
      horizons: anchored.horizons,
    },
    vanillaChecks: checks.map((check, index) => ({
      years: check.maturity,
      strike: check.strike,
      value: prices.values[count + index],
      standardError: prices.standardErrors[count + index],
      exact: exact[index],
    })),
  };
}

function exactPrices(dynamics: Dynamics, curves: TermStructure, options: readonly EuropeanContract[]): number[] {
  const groups = options.map(({ optionType, strike, maturity: years }): VanillaGroup => {
    const cash = cashAfter(curves, years);
    const signedStrikes = [optionType === 'call' ? strike - cash : cash - strike];
    return { kind: 'european', years, forward: forwardAt(curves, years) - cash, signedStrikes };
  });
  return priceClaims(dynamics, groups).map(([price], index) => discountAt(curves, groups[index].years) * price);
}
