// One round of paths in a group of scenarios, added to their tallies.
import { attempt, type Outcome, resultOf } from '../../errors.ts';
import { AnchorSample } from '../anchoring/anchor-sample.ts';
import { ANCHORS_A_DATE } from '../anchoring/anchors.ts';
import type { PlannedAnchors, Weighting } from '../anchoring/layout.ts';
import type { PathBatch, RecordSums } from '../batch/batch.ts';
import { type CrossedSums, weightedSumsOf } from '../batch/crossed-batch.ts';
import { BLOCK_PATHS } from '../batch/kernel.ts';
import type { Runner } from '../batch/runner.ts';
import type { Plan } from '../plan/plan.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { Market } from '../request.ts';
import type { GroupMember } from './prepare.ts';

/** Joint paths are dear, so up to this many records it is quicker to walk them once. The two ways agree to rounding. */
const MOST_CROSSED_RECORDS = 128;

export interface RoundWork {
  plan: Plan;
  market: Market;
  runner: Runner;
  timeSteps: TimeSteps[][];
  /** Counts blocks, each in one scenario, as done. */
  advance(blocks: number): void;
}

export interface BlockSpan {
  firstBlock: number;
  blocks: number;
}

type OpenMember = GroupMember & { tally: { ok: true } };

export function isOpen(member: GroupMember): member is OpenMember {
  return member.tally.ok;
}

/** `spans` is by batch. Each batch keeps its own sums, so the order in which they arrive changes nothing. */
export function priceRound(work: RoundWork, open: readonly OpenMember[], spans: BlockSpan[]): Promise<void> {
  const { anchors, program } = work.plan;
  const walksOnce = anchors && work.market.joint && program.recordCount <= MOST_CROSSED_RECORDS;
  return walksOnce ? priceInOneWalk(work, anchors, open, spans) : priceInTwoWalks(work, open, spans);
}

async function priceInOneWalk(
  work: RoundWork,
  anchors: PlannedAnchors,
  open: readonly OpenMember[],
  spans: BlockSpan[],
): Promise<void> {
  const { program } = work.plan;
  const paths = { ...pathsOf(work, open), program, anchors };
  const batches = await Promise.all(
    spans.map(async (span) => {
      const results = await work.runner.run('runCrossedBatch', { ...paths, ...span });
      work.advance(span.blocks * open.length);
      return results;
    }),
  );
  for (const [position, member] of open.entries()) {
    const sumsIn = (batch: number): CrossedSums => resultOf(batches[batch][position]);
    const weightings = weigh(member, anchors, spans, (batch) => sumsIn(batch).anchorSums);
    for (const [batch, span] of spans.entries()) {
      const sums = attempt((): RecordSums => {
        const own = sumsIn(batch);
        const weighted = weightings ? weightedSumsOf(own, program, anchors, weightings[batch]) : new Float64Array();
        return { moments: own.moments, weighted };
      });
      add(member, batch, span, sums);
    }
  }
}

/** The first walk is for the weights that anchor the paths. */
async function priceInTwoWalks(work: RoundWork, members: readonly OpenMember[], spans: BlockSpan[]): Promise<void> {
  const { program, anchors } = work.plan;
  const weightings = await weighAll(work, members, spans);
  const open = members.filter(isOpen);
  const paths = { ...pathsOf(work, open), program };
  await Promise.all(
    spans.map(async (span, batch) => {
      const own = open.map((member) => weightings.get(member)?.[batch] ?? null);
      const anchoring = anchors ? { anchors, weightings: own } : undefined;
      const results = open.length > 0 ? await work.runner.run('runBatch', { ...paths, ...span, anchoring }) : [];
      for (const [position, result] of results.entries()) add(open[position], batch, span, result);
      work.advance(span.blocks * members.length);
    }),
  );
}

async function weighAll(
  work: RoundWork,
  open: readonly OpenMember[],
  spans: BlockSpan[],
): Promise<Map<GroupMember, Weighting[] | undefined>> {
  const { anchors } = work.plan;
  const anchored = open.filter(({ tally }) => tally.value.anchored);
  if (!anchors || anchored.length === 0) return new Map();
  const paths = { ...pathsOf(work, anchored), anchors };
  const batches = await Promise.all(spans.map((span) => work.runner.run('runAnchorBatch', { ...paths, ...span })));
  return new Map(
    anchored.map((member, position) => [
      member,
      weigh(member, anchors, spans, (batch) => resultOf(batches[batch][position])),
    ]),
  );
}

/** By batch. Undefined for a member that is not anchored, and for one that fails here. */
function weigh(
  member: OpenMember,
  anchors: PlannedAnchors,
  spans: BlockSpan[],
  anchorSumsIn: (batch: number) => Float64Array,
): Weighting[] | undefined {
  const count = anchors.dates.length * ANCHORS_A_DATE;
  const weighed = attempt(() =>
    member.tally.value.anchored?.weigh(
      anchors,
      spans.map(({ blocks }, batch) => new AnchorSample(anchorSumsIn(batch), count, blocks * BLOCK_PATHS)),
    ),
  );
  if (!weighed.ok) fail(member, weighed);
  return weighed.ok ? weighed.value : undefined;
}

function add(member: GroupMember, batch: number, { blocks }: BlockSpan, sums: Outcome<RecordSums>): void {
  if (!sums.ok) fail(member, sums);
  else if (member.tally.ok) member.tally.value.add(batch, blocks, sums.value);
}

function fail(member: GroupMember, failure: { ok: false; reason: string }): void {
  member.tally = failure;
}

function pathsOf(
  { plan, timeSteps, market }: RoundWork,
  members: readonly GroupMember[],
): Omit<PathBatch, keyof BlockSpan> {
  const scenarios = members.map(({ scenario }) => scenario);
  return { timeSteps, dates: plan.dates.length, scenarios, settings: market.settings };
}
