import { InputError, NumericalError, type Outcome } from '../../../engine/errors.ts';
import type { StepPrices } from '../../../engine/risk/day-change/split.ts';
import type { PricingStep } from '../../../engine/risk/day-change/steps.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { groupTrades } from '../../../engine/risk/pricing/groups.ts';
import { type GroupPlan, type NoisyColumn, planGroup, pricedCellOf } from '../../../engine/risk/pricing/plan.ts';
import type { PricedMarket } from '../../../engine/risk/pricing/priced-market.ts';
import { gridCells, requestFor } from '../../../engine/risk/pricing/requests.ts';
import { onSamePaths } from '../../../engine/risk/repricing/one-cell.ts';
import { priceIn } from '../../../engine/risk/verdict/range.ts';
import { simulate } from '../../../engine/simulation/simulate.ts';
import { innerContext, type JobContext } from '../job-context.ts';
import { prepareGroups } from './prepare-groups.ts';
import { runnerOf } from './simulation.ts';

const NO_PRICE = { ok: false, reason: 'Its cell gave no price.' } as const;

/** Each trade of each step in its one cell, on the policy's basis and on the same random numbers. */
export async function priceSteps(steps: PricingStep[], context: JobContext): Promise<StepPrices[]> {
  const prices: StepPrices[] = [];
  for (const [at, step] of steps.entries()) {
    prices.push(step.cells.length > 0 ? await priceStep(step, innerContext(context)) : []);
    context.progress((at + 1) / steps.length);
  }
  return prices;
}

async function priceStep({ inputs, calibrations, cells }: PricingStep, context: JobContext): Promise<StepPrices> {
  const prices: StepPrices = cells.map(() => NO_PRICE);
  for (const market of await prepareGroups(inputs, groupTrades(inputs), calibrations, context)) {
    const { group } = market.plan;
    const priceCell = async ([cell, trades]: [number, number[]]): Promise<void> => {
      const plan = planGroup(inputs, { ...group, trades });
      const column = await columnOf(inputs.policy, market, plan, cell, context);
      for (const [slot, { index, resolution }] of plan.trades.entries()) {
        if (resolution.status === 'unpriced') prices[index] = { ok: false, reason: resolution.message };
        else if (!column.ok) prices[index] = column;
        else if (column.value.values[slot] !== null) prices[index] = { ok: true, value: priceIn(column.value, slot) };
      }
    };
    await Promise.all([...Map.groupBy(group.trades, (index) => cells[index])].map(priceCell));
  }
  return prices;
}

async function columnOf(
  policy: Policy,
  market: PricedMarket,
  plan: GroupPlan,
  cell: number,
  context: JobContext,
): Promise<Outcome<NoisyColumn>> {
  const { outcome: fit } = market.calibration.fits[cell];
  if (!fit.ok) return fit;
  const isAnchored = policy.basis === 'market';
  const priced = isAnchored ? market : { ...market, marketSurface: null };
  const settings = onSamePaths(policy);
  const runner = runnerOf(context);
  try {
    const { request, refused } = await requestFor(priced, plan, gridCells(policy, priced, [cell]), settings, runner);
    if (refused.length > 0) return { ok: false, reason: refused[0].reason };
    const [outcome] = await simulate(request, runner);
    if (!outcome.ok) return outcome;
    const fitted = pricedCellOf(plan, outcome.value);
    const column = isAnchored && plan.contracts.length > 0 ? fitted.anchored : fitted;
    return column ? { ok: true, value: column } : NO_PRICE;
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return { ok: false, reason: error.message };
    throw error;
  }
}
