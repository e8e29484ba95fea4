// One round of paths in a group of scenarios, added to their tallies. Slopes on controls and anchors need products, which
// cost more than the paths, but far fewer paths than a mean does. So only the first part of each batch is regressed.
import { attempt, resultOf } from '../../errors.ts';
import { AnchorSample } from '../anchoring/anchor-sample.ts';
import { ANCHORS_A_DATE } from '../anchoring/anchors.ts';
import type { Weighting } from '../anchoring/layout.ts';
import type { Weigher } from '../anchoring/weights.ts';
import type { Batch } from '../batch/batch.ts';
import type { BlockSpan, PathBatch } from '../batch/blocks.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import type { Runner } from '../batch/runner.ts';
import type { Plan } from '../plan/plan.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { Market } from '../request.ts';
import type { GroupMember } from './prepare.ts';
import type { Tally } from './tally.ts';

const REGRESSED_SHARE = 1 / 4;
const LEAST_REGRESSED_BLOCKS = 12;

export interface RoundWork {
  plan: Plan;
  market: Market;
  runner: Runner;
  timeSteps: TimeSteps[][];
  /** Counts blocks, each in one scenario, as done. */
  advance(blocks: number): void;
}

type OpenMember = GroupMember & { tally: { ok: true } };

export function isOpen(member: GroupMember): member is OpenMember {
  return member.tally.ok;
}

/** `spans` is by batch. Each batch keeps its own sums, so the order in which they arrive changes nothing. */
export async function priceRound(work: RoundWork, members: readonly OpenMember[], spans: BlockSpan[]): Promise<void> {
  const parts = spans.map((span) => divide(work.market, span));
  const regressed = parts.map((part) => part.regressed);
  const rests = parts.map((part) => part.rest);
  const weighers = await measureAnchors(work, members, regressed);
  const weightings = await sumRests(work, members, rests, weighers);
  await sumRegressed(work, members, regressed, weightings);
}

/** The errors of independent paths come from their products, so those are all regressed. */
function divide({ settings }: Market, span: BlockSpan): Record<'regressed' | 'rest', BlockSpan> {
  const wanted = Math.max(Math.ceil(REGRESSED_SHARE * span.blocks), LEAST_REGRESSED_BLOCKS);
  const blocks = settings.sampler === 'sobol' ? Math.min(wanted, span.blocks) : span.blocks;
  const [blocksBefore, firstBlock] = [span.blocksBefore + blocks, span.firstBlock + blocks];
  return { regressed: { ...span, blocks }, rest: { ...span, blocksBefore, firstBlock, blocks: span.blocks - blocks } };
}

async function measureAnchors(
  work: RoundWork,
  members: readonly OpenMember[],
  spans: BlockSpan[],
): Promise<Map<GroupMember, Weigher | undefined>> {
  const { anchors } = work.plan;
  const anchored = members.filter(({ tally }) => tally.value.anchored);
  if (!anchors || anchored.length === 0) return new Map();
  const paths = { ...pathsOf(work, anchored), anchors };
  const batches = await Promise.all(spans.map((span) => work.runner.run('runAnchorBatch', { ...paths, ...span })));
  const count = anchors.dates.length * ANCHORS_A_DATE;
  const samplesOf = (position: number): AnchorSample[] =>
    spans.map(({ batch, blocks }) => new AnchorSample(resultOf(batches[batch][position]), count, blocks * BLOCK_PATHS));
  return new Map(
    anchored.map((member, at) => [
      member,
      update(member, (tally) => tally.anchored?.weigherOf(anchors, samplesOf(at))),
    ]),
  );
}

/** Returns each anchored member's weights for its regressed paths, by batch. */
async function sumRests(
  work: RoundWork,
  members: readonly GroupMember[],
  spans: BlockSpan[],
  weighers: Map<GroupMember, Weigher | undefined>,
): Promise<Map<GroupMember, Weighting[] | undefined>> {
  const { anchors } = work.plan;
  const open = members.filter(isOpen);
  const paths = withProgram(work, open, (member) => weighers.get(member)?.firstWeighting());
  const hasRest = open.length > 0 && spans.some(({ blocks }) => blocks > 0);
  const batches = await Promise.all(
    (hasRest ? spans : []).map(async (span) => {
      const sums = await work.runner.run('runPlainBatch', { ...paths, ...span });
      work.advance(span.blocks * members.length);
      return sums;
    }),
  );
  const add = (member: GroupMember, position: number): Weighting[] | undefined =>
    update(member, (tally) => {
      const rests = batches.map((batch, at) => ({
        ...resultOf(batch[position]),
        paths: spans[at].blocks * BLOCK_PATHS,
      }));
      for (const [batch, sums] of rests.entries()) tally.addPlain(batch, spans[batch].blocks, sums);
      const weigher = weighers.get(member);
      return anchors && weigher ? tally.anchored?.lastWeightings(anchors, weigher, rests) : undefined;
    });
  return new Map(open.map((member, position) => [member, add(member, position)]));
}

async function sumRegressed(
  work: RoundWork,
  members: readonly GroupMember[],
  spans: BlockSpan[],
  weightings: Map<GroupMember, Weighting[] | undefined>,
): Promise<void> {
  const open = members.filter(isOpen);
  await Promise.all(
    spans.map(async (span, batch) => {
      const paths = withProgram(work, open, (member) => weightings.get(member)?.[batch]);
      const results = open.length > 0 ? await work.runner.run('runBatch', { ...paths, ...span }) : [];
      for (const [at, sums] of results.entries())
        update(open[at], (tally) => tally.add(batch, span.blocks, resultOf(sums)));
      work.advance(span.blocks * members.length);
    }),
  );
}

/** A member that fails here stays failed. */
function update<Result>(member: GroupMember, change: (tally: Tally) => Result): Result | undefined {
  const { tally } = member;
  const outcome = tally.ok ? attempt(() => change(tally.value)) : tally;
  if (!outcome.ok) member.tally = outcome;
  return outcome.ok ? outcome.value : undefined;
}

function withProgram(
  work: RoundWork,
  members: readonly GroupMember[],
  weightingOf: (member: GroupMember) => Weighting | undefined,
): Omit<Batch, keyof BlockSpan> {
  const { program, anchors } = work.plan;
  const weightings = members.map((member) => weightingOf(member) ?? null);
  return { ...pathsOf(work, members), program, anchoring: anchors ? { anchors, weightings } : undefined };
}

function pathsOf(
  { plan, timeSteps, market }: RoundWork,
  members: readonly GroupMember[],
): Omit<PathBatch, keyof BlockSpan> {
  const scenarios = members.map(({ scenario }) => scenario);
  return { timeSteps, dates: plan.dates.length, scenarios, settings: market.settings };
}
