import type { Outcome } from '../../errors.ts';
import { clamp } from '../../math/interpolation.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import type { Scenario } from '../batch/layout.ts';
import type { Runner } from '../batch/runner.ts';
import type { Market, Plan } from '../plan/plan.ts';
import { buildTimeSteps, type TimeSteps } from '../plan/time-steps.ts';
import { BATCH_COUNT, type CellPrices } from '../request.ts';
import type { SimulationSettings } from '../settings.ts';
import { Tally } from './tally.ts';

/** Blocks in a round: few enough to show progress, and with a target error to stop soon after it is met. */
const LONGEST_ROUND = 6400;
const FIRST_ROUND_TO_TARGET = 128;
/** Scenarios in a group share their normals. A large book takes smaller groups, whose sums fit in memory. */
const LARGEST_GROUP = 8;
const RECORDS_A_GROUP = 16_000;
/** The next group keeps the threads busy while one is summed up. */
const GROUPS_AT_ONCE = 2;

export interface PlanRun {
  plan: Plan;
  market: Market;
  scenarios: readonly Scenario[];
  runner: Runner;
}

interface Work extends PlanRun {
  timeSteps: TimeSteps[];
  /** Counts blocks, each in one scenario, as done. */
  advance(blocks: number): void;
}

/** Prices a plan in each scenario, and hands each result to `finish` as soon as its group is done. */
export async function runPlan(
  run: PlanRun,
  finish: (scenario: number, prices: Outcome<CellPrices>) => void,
): Promise<void> {
  const { plan, market, scenarios, runner } = run;
  const total = blocksOf(market.settings) * scenarios.length;
  const finestLevel = Math.max(0, ...scenarios.map(({ level }) => level));
  let done = 0;
  const work: Work = {
    ...run,
    timeSteps:
      plan.program.recordCount > 0 ? buildTimeSteps(plan.dates, market.curves, market.settings, finestLevel) : [],
    advance(blocks: number): void {
      done += blocks;
      runner.progress?.(done / total);
    },
  };
  const size = clamp(Math.floor(RECORDS_A_GROUP / plan.program.recordCount), 1, LARGEST_GROUP);
  let next = 0;
  const takeGroups = async (): Promise<void> => {
    while (next < scenarios.length) {
      const first = next;
      next += size;
      const results = await runGroup(work, scenarios.slice(first, next));
      for (const [index, result] of results.entries()) finish(first + index, result);
    }
  };
  await Promise.all(Array.from({ length: GROUPS_AT_ONCE }, takeGroups));
}

async function runGroup(work: Work, group: readonly Scenario[]): Promise<Outcome<CellPrices>[]> {
  const { plan, market, runner } = work;
  const tallies = await Promise.all(
    group.map(async ({ dynamics }): Promise<Outcome<Tally>> => {
      const prices = await runner.claims({ dynamics, claims: plan.claims });
      return prices.ok ? { ok: true, value: new Tally(plan, prices.value) } : prices;
    }),
  );
  let open = [...group.keys()].filter((index) => tallies[index].ok && plan.program.recordCount > 0);
  for (const { firstBlock, blocks } of roundsOf(market.settings)) {
    work.advance(blocks * (group.length - open.length));
    if (open.length === 0) continue;
    await runRound(work, group, open, tallies, { firstBlock, blocks });
    open = open.filter((index) => {
      const tally = tallies[index];
      return tally.ok && !tally.value.settle(market.settings.targetError);
    });
  }
  return tallies.map((tally) => (tally.ok ? { ok: true, value: tally.value.prices } : tally));
}

interface Span {
  firstBlock: number;
  blocks: number;
}

/** Each batch keeps its own sums, so the order in which they arrive changes nothing. */
async function runRound(
  work: Work,
  group: readonly Scenario[],
  open: readonly number[],
  tallies: Outcome<Tally>[],
  round: Span,
): Promise<void> {
  const { plan, timeSteps, market, runner } = work;
  const scenarios = open.map((index) => group[index]);
  const shared = { program: plan.program, timeSteps, dates: plan.dates.length, scenarios, settings: market.settings };
  await Promise.all(
    split(round, BATCH_COUNT).map(async (span, batch) => {
      const results = await runner.batch({ ...shared, ...span });
      for (const [position, result] of results.entries()) {
        const tally = tallies[open[position]];
        if (!result.ok) tallies[open[position]] = result;
        else if (tally.ok) tally.value.add(batch, span.blocks, result.value);
      }
      work.advance(span.blocks * open.length);
    }),
  );
}

function split({ firstBlock, blocks }: Span, parts: number): Span[] {
  const boundary = (part: number): number => firstBlock + Math.floor((blocks * part) / parts);
  return Array.from({ length: parts }, (_, part) => ({
    firstBlock: boundary(part),
    blocks: boundary(part + 1) - boundary(part),
  }));
}

function blocksOf({ paths }: SimulationSettings): number {
  return Math.max(Math.ceil(paths / BLOCK_PATHS), BATCH_COUNT);
}

/** They follow from the settings alone, as a price must not depend on the rest of the book or on the threads. */
function roundsOf(settings: SimulationSettings): Span[] {
  const total = blocksOf(settings);
  const rounds: Span[] = [];
  for (let firstBlock = 0; firstBlock < total; ) {
    const wanted =
      settings.targetError === null ? LONGEST_ROUND : clamp(firstBlock >> 1, FIRST_ROUND_TO_TARGET, LONGEST_ROUND);
    const left = total - firstBlock;
    const blocks = left < wanted + BATCH_COUNT ? left : wanted;
    rounds.push({ firstBlock, blocks });
    firstBlock += blocks;
  }
  return rounds;
}
