// Prices stand-alone cases: a model with given parameters, flat rates and a contract in year fractions.

import { remembered } from '../../common/remembered.ts';
import { InputError, NumericalError, type Outcome, resultOf } from '../errors.ts';
import type { TermStructure } from '../market/term-structure.ts';
import type { Estimate } from '../math/statistics.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { Grid } from '../payoff/grid.ts';
import type { Contract } from '../products/contract.ts';
import { isVanilla } from '../products/contract.ts';
import type { Runner } from './batch/runner.ts';
import { runPlan } from './estimate/run-plan.ts';
import { greeks } from './greeks/greeks.ts';
import { buildPlan, timesOf } from './plan/plan.ts';
import { refinementLevelOf } from './plan/refinement.ts';
import { USUAL_STEPS_PER_YEAR } from './plan/time-steps.ts';
import type { Greeks, Market } from './request.ts';
import type { SimulationSettings } from './settings.ts';

export interface Case {
  id: string | number;
  dynamics: Dynamics;
  curves: TermStructure;
  contract: Contract;
  /** The price is for this many units. */
  notional: number;
  /** What `daily` monitoring means for the contract, where it has any. */
  observationsPerYear: number | null;
}

export interface CasesRequest {
  cases: Case[];
  settings: SimulationSettings;
  simulateVanillas: boolean;
  withGreeks: boolean;
}

export interface CasePrice extends Estimate {
  /** 0 for a price that needed none. */
  paths: number;
  greeks?: Omit<Greeks, 'price'>;
}

/** Cases that can share one set of paths without changing each other's prices. */
interface Group {
  market: Omit<Market, 'joint'>;
  dynamics: Dynamics;
  members: number[];
}

export async function priceCases(request: CasesRequest, runner: Runner): Promise<Outcome<CasePrice>[]> {
  const groups = groupsOf(request);
  const results: Outcome<CasePrice>[] = [];
  for (const [done, group] of groups.entries()) {
    const cases = group.members.map((member) => request.cases[member]);
    const progress = (fraction: number): void => runner.progress?.((done + fraction) / groups.length);
    try {
      const prices = await priceGroup(group, cases, request.withGreeks, { ...runner, progress });
      for (const [index, member] of group.members.entries()) results[member] = { ok: true, value: prices[index] };
    } catch (error) {
      if (error instanceof InputError) throw new InputError(`Case "${cases[0].id}": ${error.message}`);
      if (!(error instanceof NumericalError)) throw error;
      for (const member of group.members) results[member] = { ok: false, reason: error.message };
    }
  }
  return results;
}

function groupsOf({ cases, settings, simulateVanillas }: CasesRequest): Group[] {
  const groups = new Map<string, Group>();
  for (const [index, { dynamics, curves, contract, observationsPerYear }] of cases.entries()) {
    const isExact = !simulateVanillas && isVanilla(contract);
    const perYear = observationsPerYear ?? settings.stepsPerYear ?? USUAL_STEPS_PER_YEAR;
    const days = isExact ? 0 : Math.ceil(contract.maturity * perYear);
    const tradingDays = Array.from({ length: days }, (_, day) => (day + 1) / perYear);
    const grid = new Grid(tradingDays, timesOf([{ contract }]));
    const ownDates = isExact ? null : grid.dates.filter((date) => grid.dayAt(date) === null);
    const group = remembered(groups, JSON.stringify([dynamics, curves, perYear, ownDates]), () => ({
      market: {
        curves,
        tradingDays,
        simulateVanillas,
        settings: isExact ? { ...settings, controlVariates: true } : settings,
      },
      dynamics,
      members: [],
    }));
    if (days > group.market.tradingDays.length) group.market.tradingDays = tradingDays;
    group.members.push(index);
  }
  return [...groups.values()];
}

async function priceGroup(
  { market, dynamics }: Group,
  cases: readonly Case[],
  withGreeks: boolean,
  runner: Runner,
): Promise<CasePrice[]> {
  const scenarios = [{ dynamics, level: refinementLevelOf([dynamics], market.settings) }];
  const prices: CasePrice[] = [];
  await runPlan({ plan: buildPlan(cases, market), market, scenarios, runner }, (_, outcome) => {
    const { values, standardErrors, paths } = resultOf(outcome);
    for (const [index, { notional }] of cases.entries()) {
      prices.push({ ...scaled({ value: values[index], standardError: standardErrors[index] }, notional), paths });
    }
  });
  if (!withGreeks) return prices;
  const [outcome] = await greeks(
    { ...market, cells: [dynamics], contracts: cases.map(({ contract }) => contract) },
    runner,
  );
  return resultOf(outcome).map(({ price: _price, ...perUnit }, index) => {
    const entries = Object.entries(perUnit).map(([name, greek]) => [
      name,
      greek && scaled(greek, cases[index].notional),
    ]);
    return { ...prices[index], greeks: Object.fromEntries(entries) };
  });
}

function scaled({ value, standardError }: Estimate, notional: number): Estimate {
  return { value: notional * value, standardError: Math.abs(notional) * standardError };
}
