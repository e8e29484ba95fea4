import { attempt, type Outcome, resultOf } from '../../errors.ts';
import { pureCurvesOf } from '../../market/term-structure.ts';
import { clamp } from '../../math/interpolation.ts';
import { AnchorSample } from '../anchoring/anchor-sample.ts';
import { ANCHORS_A_DATE } from '../anchoring/anchors.ts';
import type { Weighting } from '../anchoring/layout.ts';
import type { PathBatch } from '../batch/batch.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import type { Runner } from '../batch/runner.ts';
import type { Scenario } from '../batch/scenario.ts';
import type { Plan } from '../plan/plan.ts';
import { buildTimeSteps, type TimeSteps } from '../plan/time-steps.ts';
import { BATCH_COUNT, type CellPrices, type Market, underlyingsOf } from '../request.ts';
import type { SimulationSettings } from '../settings.ts';
import { type GroupMember, type Preparer, preparerOf } from './prepare.ts';

/** Blocks in a round: few enough to show progress, and with a target error to stop soon after it is met. */
const LONGEST_ROUND = 6400;
const FIRST_ROUND_TO_TARGET = 128;
/** Scenarios in a group share their normals. A large book or basket takes smaller groups, whose sums fit in memory. */
const LARGEST_GROUP = 8;
const LEGS_A_GROUP = 24;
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
  timeSteps: TimeSteps[][];
  prepare: Preparer;
  /** Counts blocks, each in one scenario, as done. */
  advance(blocks: number): void;
}

type OpenMember = GroupMember & { tally: { ok: true } };
type Weightings = Map<GroupMember, Weighting[] | undefined>;

interface BlockSpan {
  firstBlock: number;
  blocks: number;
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
  let next = 0;
  const takeGroups = async (): Promise<void> => {
    while (next < scenarios.length) {
      const first = next;
      next += size;
      const results = await runGroup(work, first, next);
      for (const [index, result] of results.entries()) finish(first + index, result);
    }
  };
  await Promise.all(Array.from({ length: GROUPS_AT_ONCE }, takeGroups));
}

async function runGroup(work: Work, first: number, end: number): Promise<Outcome<CellPrices>[]> {
  const { plan, market, scenarios } = work;
  const indices = [...scenarios.keys()].slice(first, end);
  const members = await Promise.all(indices.map((index) => work.prepare(scenarios[index], index)));
  const isOpen = (member: GroupMember): member is OpenMember => member.tally.ok;
  let open = plan.program.recordCount > 0 ? members.filter(isOpen) : [];
  for (const round of roundsOf(market.settings)) {
    const spans = split(round, BATCH_COUNT);
    const weightings = await weighRound(work, open, spans);
    open = open.filter(isOpen);
    work.advance(round.blocks * (members.length - open.length));
    if (open.length > 0) await priceRound(work, open, spans, weightings);
    open = open.filter((member) => isOpen(member) && !member.tally.value.settle(market.settings.targetError));
  }
  return members.map(({ tally }) => (tally.ok ? { ok: true, value: tally.value.prices } : tally));
}

function pathsOf({ plan, timeSteps, market }: Work, members: readonly GroupMember[]): Omit<PathBatch, keyof BlockSpan> {
  const scenarios = members.map(({ scenario }) => scenario);
  return { timeSteps, dates: plan.dates.length, scenarios, settings: market.settings };
}

/** A first pass over the round's paths, for the weights that anchor them. They are by batch. */
async function weighRound(work: Work, open: readonly OpenMember[], spans: BlockSpan[]): Promise<Weightings> {
  const { anchors } = work.plan;
  const weightings: Weightings = new Map();
  const anchored = open.filter(({ tally }) => tally.value.anchored);
  if (!anchors || anchored.length === 0) return weightings;
  const paths = { ...pathsOf(work, anchored), anchors };
  const batches = await Promise.all(spans.map((span) => work.runner.run('runAnchorBatch', { ...paths, ...span })));
  for (const [position, member] of anchored.entries()) {
    const weighed = attempt(() => {
      const count = anchors.dates.length * ANCHORS_A_DATE;
      const samples = spans.map(
        ({ blocks }, batch) => new AnchorSample(resultOf(batches[batch][position]), count, blocks * BLOCK_PATHS),
      );
      return member.tally.value.anchored?.weigh(anchors, samples);
    });
    if (weighed.ok) weightings.set(member, weighed.value);
    else fail(member, weighed);
  }
  return weightings;
}

/** Each batch keeps its own sums, so the order in which they arrive changes nothing. */
async function priceRound(
  work: Work,
  open: readonly GroupMember[],
  spans: BlockSpan[],
  weightings: Weightings,
): Promise<void> {
  const { program, anchors } = work.plan;
  const paths = { ...pathsOf(work, open), program };
  await Promise.all(
    spans.map(async (span, batch) => {
      const own = open.map((member) => weightings.get(member)?.[batch] ?? null);
      const anchoring = anchors ? { anchors, weightings: own } : undefined;
      const results = await work.runner.run('runBatch', { ...paths, ...span, anchoring });
      for (const [position, result] of results.entries()) {
        const { tally } = open[position];
        if (!result.ok) fail(open[position], result);
        else if (tally.ok) tally.value.add(batch, span.blocks, result.value);
      }
      work.advance(span.blocks * open.length);
    }),
  );
}

function fail(member: GroupMember, failure: { ok: false; reason: string }): void {
  member.tally = failure;
}

function split({ firstBlock, blocks }: BlockSpan, parts: number): BlockSpan[] {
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
function roundsOf(settings: SimulationSettings): BlockSpan[] {
  const total = blocksOf(settings);
  const rounds: BlockSpan[] = [];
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
