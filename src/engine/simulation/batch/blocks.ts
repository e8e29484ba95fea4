// Walks some blocks of paths in some scenarios, and hands each block to whatever sums it.
import { attempt, type Outcome } from '../../errors.ts';
import { rowsATrack } from '../../payoff/levels.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import { layOutSample } from '../sampling/sampler.ts';
import type { SimulationSettings } from '../settings.ts';
import { type Arena, ROW_BYTES } from './kernel.ts';
import { legsOf, type Scenario } from './scenario.ts';
import { layOutWalk } from './walker.ts';

/** Some blocks of one batch of paths. */
export interface BlockSpan {
  batch: number;
  /** Those that the batch has had already. */
  blocksBefore: number;
  /** Among the blocks of all batches. */
  firstBlock: number;
  blocks: number;
}

/** Some blocks of paths in some scenarios: the unit of work of one thread. */
export interface PathBatch extends BlockSpan {
  /** By underlying, and then by refinement level. They differ in their growths alone. */
  timeSteps: TimeSteps[][];
  dates: number;
  scenarios: Scenario[];
  settings: SimulationSettings;
}

/** What is done with one scenario's blocks of paths. */
interface Consumer<Result> {
  take(isFirstBlock: boolean): void;
  /** Null where it is not finite. */
  result(): Result | null;
}

export interface WalkOptions {
  rows: number;
  /** By date: 1 where its closes are needed. */
  readDates: Uint8Array;
  needsBridge?: boolean;
  withQuantoTracks?: boolean;
}

const NOT_FINITE =
  'A simulated path overflowed or became undefined. The parameters are too extreme for this scheme and step.';

/** Room for the underlyings' own tracks. */
export function reserveTracks(arena: Arena, { timeSteps, dates }: PathBatch): number {
  return arena.reserve(timeSteps.length * rowsATrack(dates) * ROW_BYTES);
}

/** Draws each block's numbers once, and walks every scenario over them into `rows`. */
export function walkBlocks<Result>(
  arena: Arena,
  { timeSteps, dates, scenarios, settings, batch, blocksBefore, firstBlock, blocks }: PathBatch,
  { rows, readDates, needsBridge = false, withQuantoTracks = false }: WalkOptions,
  consumerOf: (scenario: number) => Consumer<Result>,
): Outcome<Result>[] {
  const levels = scenarios.map(({ level }) => level);
  const hasJumps = scenarios.flatMap(legsOf).some(({ dynamics }) => dynamics.jumps.length > 0);
  const wanted = { levels, needsBridge, readDates, hasJumps, settings, batch, assets: timeSteps.length };
  const samples = timeSteps.map((own, asset) => layOutSample(arena, { ...wanted, timeSteps: own, asset }));
  const ground = {
    settings,
    timeSteps,
    draws: samples.map(({ draws }) => draws),
    rows,
    dates,
    withQuantoTracks,
  };
  const cells = scenarios.map((scenario, index) =>
    attempt(() => ({
      walk: layOutWalk(arena, scenario, ground),
      consumer: consumerOf(index),
    })),
  );
  for (let block = firstBlock; block < firstBlock + blocks; block++) {
    for (const { drawBlock } of samples) drawBlock({ block, position: blocksBefore + block - firstBlock });
    for (const [index, cell] of cells.entries()) {
      if (!cell.ok) continue;
      if (cell.value.walk(block)) cell.value.consumer.take(block === firstBlock);
      else cells[index] = { ok: false, reason: NOT_FINITE };
    }
  }
  return cells.map((cell) => {
    if (!cell.ok) return cell;
    const value = cell.value.consumer.result();
    return value ? { ok: true, value } : { ok: false, reason: NOT_FINITE };
  });
}
