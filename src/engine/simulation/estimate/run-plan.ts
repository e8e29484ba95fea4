import { fewAtOnce } from '../../../common/few-at-once.ts';
import type { Outcome } from '../../errors.ts';
import { pureCurvesOf } from '../../market/term-structure.ts';
import { clamp } from '../../math/interpolation.ts';
import { sum } from '../../math/statistics.ts';
import type { BlockSpan } from '../batch/blocks.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import type { Runner } from '../batch/runner.ts';
import type { Scenario } from '../batch/scenario.ts';
import type { Plan } from '../plan/plan.ts';
import { buildTimeSteps } from '../plan/time-steps.ts';
import { BATCH_COUNT, type CellPrices, type Market, underlyingsOf } from '../request.ts';
import type { SimulationSettings } from '../settings.ts';
import { type Preparer, preparerOf } from './prepare.ts';
import { isOpen, priceRound, type RoundWork } from './round.ts';

/** Blocks in a round: few enough to show progress, and with a target error to stop soon after it is met. */
const LONGEST_ROUND = 6400;
const FIRST_ROUND_TO_TARGET = 128;
/** Scenarios in a group share their normals. A large book or basket takes smaller groups, whose sums fit in memory. */
const LARGEST_GROUP = 16;
const LEGS_A_GROUP = 48;
const RECORDS_A_GROUP = 16_000;
/** The next group keeps the threads busy while one is summed up. */
const GROUPS_AT_ONCE = 2;

export interface PlanRun {
  plan: Plan;
  market: Market;
  scenarios: readonly Scenario[];
  runner: Runner;
}

interface Work extends PlanRun, RoundWork {
  prepare: Preparer;
}

/** Prices a plan in each scenario, and hands each result to `finish` as soon as its group is done. */
export async function runPlan(
  run: PlanRun,
  finish: (scenario: number, prices: Outcome<CellPrices>) => void,
): Promise<void> {
  const { plan, market, scenarios, runner } = run;
  const total = blocksOf(market.settings) * scenarios.length;
  const levels = scenarios.map(({ level }) => level);
  const underlyings = underlyingsOf(market);
  const timeSteps = underlyings.map(({ curves }) =>
    plan.program.recordCount > 0 ? buildTimeSteps(plan.dates, pureCurvesOf(curves), market.settings, levels) : [],
  );
  let done = 0;
  const work: Work = {
    ...run,
    timeSteps,
    prepare: preparerOf({ plan, market, runner, timeSteps }),
    advance(blocks: number): void {
      done += blocks;
      runner.progress?.(done / total);
    },
  };
  const largest = Math.min(LARGEST_GROUP, Math.ceil(LEGS_A_GROUP / underlyings.length));
  const size = clamp(Math.floor(RECORDS_A_GROUP / plan.program.recordCount), 1, largest);
  const firsts = [...scenarios.keys()].filter((index) => index % size === 0);
  await fewAtOnce(firsts, GROUPS_AT_ONCE, async (first) => {
    for (const [index, result] of (await runGroup(work, first, first + size)).entries()) finish(first + index, result);
  });
}

async function runGroup(work: Work, first: number, end: number): Promise<Outcome<CellPrices>[]> {
  const { plan, market, scenarios } = work;
  const indices = [...scenarios.keys()].slice(first, end);
  const members = await Promise.all(indices.map((index) => work.prepare(scenarios[index], index)));
  let open = plan.program.recordCount > 0 ? members.filter(isOpen) : [];
  for (const spans of roundsOf(market.settings)) {
    work.advance(sum(spans.map(({ blocks }) => blocks)) * (members.length - open.length));
    if (open.length > 0) await priceRound(work, open, spans);
    open = open.filter((member) => isOpen(member) && !member.tally.value.settle(market.settings.targetError));
  }
  return members.map(({ tally }) => (tally.ok ? { ok: true, value: tally.value.prices } : tally));
}

function blocksOf({ paths }: SimulationSettings): number {
  return Math.max(Math.ceil(paths / BLOCK_PATHS), BATCH_COUNT);
}

/** By round, and then by batch. They follow from the settings alone: a price depends on no other trade, nor on the threads. */
function roundsOf(settings: SimulationSettings): BlockSpan[][] {
  const total = blocksOf(settings);
  const rounds: BlockSpan[][] = [];
  for (let firstBlock = 0; firstBlock < total; ) {
    const wanted =
      settings.targetError === null ? LONGEST_ROUND : clamp(firstBlock >> 1, FIRST_ROUND_TO_TARGET, LONGEST_ROUND);
    const left = total - firstBlock;
    const blocks = left < wanted + BATCH_COUNT ? left : wanted;
    rounds.push(dealOut(firstBlock, blocks, rounds.at(-1)));
    firstBlock += blocks;
  }
  return rounds;
}

function dealOut(firstBlock: number, blocks: number, earlier?: readonly BlockSpan[]): BlockSpan[] {
  const boundary = (batch: number): number => firstBlock + Math.floor((blocks * batch) / BATCH_COUNT);
  return Array.from({ length: BATCH_COUNT }, (_, batch) => ({
    batch,
    blocksBefore: earlier ? earlier[batch].blocksBefore + earlier[batch].blocks : 0,
    firstBlock: boundary(batch),
    blocks: boundary(batch + 1) - boundary(batch),
  }));
}
