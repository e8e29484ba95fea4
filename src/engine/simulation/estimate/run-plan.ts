import { remembered } from '../../../common/remembered.ts';
import { attempt, type Outcome, resultOf } from '../../errors.ts';
import { clamp } from '../../math/interpolation.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import { AnchorSample } from '../anchoring/anchor-sample.ts';
import { AnchoredTally } from '../anchoring/anchored-tally.ts';
import { ANCHORS_A_DATE, anchorOptionsOf } from '../anchoring/anchors.ts';
import type { Weighting } from '../anchoring/layout.ts';
import type { AnchorTarget, MarketPrices } from '../anchoring/market-prices.ts';
import type { PathBatch } from '../batch/batch.ts';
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
  /** The plan's claims, and then the anchors' options. */
  priceOnMarket(target: AnchorTarget): Promise<Outcome<MarketPrices>>;
}

/** One scenario of a group. */
interface GroupMember {
  scenario: Scenario;
  tally: Outcome<Tally>;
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
  const marketClaims = [...plan.claims, ...anchorOptionsOf(plan.anchors?.dates ?? [])];
  const marketPrices = new Map<AnchorTarget, Promise<Outcome<MarketPrices>>>();
  let done = 0;
  const work: Work = {
    ...run,
    timeSteps: plan.program.recordCount > 0 ? buildTimeSteps(plan.dates, market.curves, market.settings, levels) : [],
    advance(blocks: number): void {
      done += blocks;
      runner.progress?.(done / total);
    },
    priceOnMarket: (target) =>
      remembered(marketPrices, target, () => runner.run('runMarketClaims', { target, claims: marketClaims })),
  };
  const size = clamp(Math.floor(RECORDS_A_GROUP / plan.program.recordCount), 1, LARGEST_GROUP);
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
  const members = await Promise.all(indices.map((index) => prepare(work, index)));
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

/** What a scenario needs before its first path: its claims' prices, the market's, and its leverage. */
async function prepare(work: Work, index: number): Promise<GroupMember> {
  const { plan, market, runner, timeSteps } = work;
  const scenario = work.scenarios[index];
  const { dynamics, level } = scenario;
  const target = market.anchoring?.targets[index];
  const steps = timeSteps.at(level);
  const needsLeverage = steps && volatilityRuleOf(dynamics.volatility).stepper(dynamics.volatility, 'auto').leverage;
  const [claims, onMarket, leverage] = await Promise.all([
    runner.run('runClaims', { dynamics, claims: plan.claims }),
    target && work.priceOnMarket(target),
    needsLeverage && runner.run('runLeverage', { volatility: dynamics.volatility, steps, settings: market.settings }),
  ]);
  if (!claims.ok) return { scenario, tally: claims };
  if (onMarket?.ok === false) return { scenario, tally: onMarket };
  if (leverage?.ok === false) return { scenario, tally: leverage };
  const tally = new Tally(plan, claims.value, onMarket ? new AnchoredTally(plan, onMarket.value) : null);
  return { scenario: { ...scenario, leverage: leverage?.value }, tally: { ok: true, value: tally } };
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
