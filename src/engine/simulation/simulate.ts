import { attempt, type Outcome } from '../errors.ts';
import { europeanPrices } from '../fourier/vanillas.ts';
import { discountAt, forwardAt, type TermStructure } from '../market/term-structure.ts';
import type { Dynamics } from '../models/dynamics.ts';
import type { EuropeanContract } from '../products/contract.ts';
import { rungOf } from '../volatility/index.ts';
import { onThisThread, type Runner } from './batch/runner.ts';
import { runPlan } from './estimate/run-plan.ts';
import type { Prices } from './estimate/tally.ts';
import { buildPlan } from './plan/plan.ts';
import { BATCH_COUNT, type CellPrices, type SimulationRequest, type SimulationResult } from './request.ts';

/** The checks' strikes lie at the forward and this far to either side of it, in log terms, after one year. */
const CHECK_SPREAD = 0.15;

/** Prices every contract in every cell. `onCell` hears of each cell as it finishes. */
export async function simulate(
  request: SimulationRequest,
  runner: Runner = onThisThread,
  onCell?: (cell: number, prices: Outcome<CellPrices>) => void,
): Promise<SimulationResult> {
  const { cells, contracts, settings } = request;
  const checks = checksOf(request);
  const items = [
    ...contracts.map((contract) => ({ contract })),
    ...checks.map((contract) => ({ contract, isCheck: true })),
  ];
  const scenarios = cells.map((dynamics) => ({ dynamics, rung: rungOf(dynamics, settings) }));
  const result: SimulationResult = [];
  await runPlan({ plan: buildPlan(items, request), market: request, scenarios, runner }, (cell, prices) => {
    result[cell] = prices.ok ? attempt(() => cellPricesOf(request, cells[cell], checks, prices.value)) : prices;
    onCell?.(cell, result[cell]);
  });
  return result;
}

/** Three strikes at the longest maturity and at a quarter of it: dates that the grid has anyway. */
function checksOf({ contracts, tradingDays, curves }: SimulationRequest): EuropeanContract[] {
  if (contracts.length === 0) return [];
  const horizon = contracts.reduce((longest, { maturity }) => Math.max(longest, maturity), 0);
  const early = tradingDays.findLast((day) => day > 0 && day <= horizon / 4);
  return (early === undefined ? [horizon] : [early, horizon]).flatMap((maturity) =>
    [-1, 0, 1].map((side) => ({
      kind: 'european',
      optionType: side < 0 ? 'put' : 'call',
      strike: forwardAt(curves, maturity) * Math.exp(side * CHECK_SPREAD * Math.sqrt(maturity)),
      start: 0,
      maturity,
    })),
  );
}

function cellPricesOf(
  request: SimulationRequest,
  dynamics: Dynamics,
  checks: readonly EuropeanContract[],
  prices: Prices,
): CellPrices {
  const count = request.contracts.length;
  return {
    values: prices.values.slice(0, count),
    standardErrors: prices.standardErrors.slice(0, count),
    paths: prices.paths,
    ...(request.batches ? { batchValues: prices.batchValues.slice(0, count * BATCH_COUNT) } : {}),
    vanillaChecks: checks.map((check, index) => ({
      years: check.maturity,
      strike: check.strike,
      value: prices.values[count + index],
      standardError: prices.standardErrors[count + index],
      exact: transformPrice(dynamics, request.curves, check),
    })),
  };
}

function transformPrice(dynamics: Dynamics, curves: TermStructure, option: EuropeanContract): number {
  const years = option.maturity;
  return europeanPrices(dynamics, { forward: forwardAt(curves, years), years, discount: discountAt(curves, years) }, [
    option,
  ])[0];
}
