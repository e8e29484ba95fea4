import { attempt, type Outcome } from '../../errors.ts';
import { INSTRUCTION_WORDS, type Program } from '../plan/assemble.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { Arena, kernel, ROW_BYTES } from './kernel.ts';
import { layOutCell, type Scenario } from './layout.ts';
import { areFinite, KERNEL_MOMENTS_BYTES, readMoments } from './moments.ts';
import { pseudoRandomSampler, type Sampler } from './sampler.ts';

/** Some blocks of paths in some scenarios: the unit of work of one thread. */
export interface Batch {
  program: Program;
  /** By refinement level. */
  timeSteps: TimeSteps[];
  dates: number;
  scenarios: Scenario[];
  settings: SimulationSettings;
  firstBlock: number;
  blocks: number;
}

/** By scenario, the moments of each of the program's records. */
export type BatchResult = Outcome<Float64Array>[];

const NOT_FINITE =
  'A simulated path overflowed or became undefined. The parameters are too extreme for this scheme and step.';

export function runBatch(batch: Batch, sampler: Sampler = pseudoRandomSampler): BatchResult {
  const { program, timeSteps, dates, scenarios, settings, firstBlock, blocks } = batch;
  const arena = new Arena();
  const levels = scenarios.map(({ level }) => level);
  const assets = 1 + Math.max(...scenarios.map(({ asset = 0 }) => asset));
  const samples = Array.from({ length: assets }, (_, asset) =>
    sampler(arena, { timeSteps, levels, needsBridge: program.needsBridge, settings, asset }),
  );
  const instructions = arena.copy(program.instructions);
  const instructionCount = program.instructions.length / INSTRUCTION_WORDS;
  const lists = arena.copy(program.lists);
  const rows = arena.reserve(program.rowCount * ROW_BYTES);
  const cells = scenarios.map((scenario) =>
    attempt(() => ({
      address: layOutCell(arena, scenario, settings.scheme, samples[scenario.asset ?? 0].draws[scenario.level]),
      moments: arena.copy(new Uint8Array(program.recordCount * KERNEL_MOMENTS_BYTES)),
    })),
  );
  for (let block = firstBlock; block < firstBlock + blocks; block++) {
    for (const { drawBlock } of samples) drawBlock(block);
    for (const [index, cell] of cells.entries()) {
      if (!cell.ok) continue;
      if (kernel.walk(cell.value.address, settings.seed, block, rows, dates)) {
        kernel.runProgram(instructions, instructionCount, lists, rows, cell.value.moments, block === firstBlock);
      } else {
        cells[index] = { ok: false, reason: NOT_FINITE };
      }
    }
  }
  return cells.map((cell) => {
    if (!cell.ok) return cell;
    const moments = readMoments(cell.value.moments, program.recordCount, blocks);
    return areFinite(moments) ? { ok: true, value: moments } : { ok: false, reason: NOT_FINITE };
  });
}
