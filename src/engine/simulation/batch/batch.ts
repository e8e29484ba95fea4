import { attempt, type Outcome } from '../../errors.ts';
import { INSTRUCTION_WORDS, type Program } from '../plan/assemble.ts';
import type { Rung } from '../plan/time-steps.ts';
import type { SimulationSettings } from '../settings.ts';
import { Arena, kernel, ROW_BYTES } from './kernel.ts';
import { type Draws, layOutCell, type Scenario } from './layout.ts';
import { areFinite, KERNEL_MOMENTS_BYTES, readMoments } from './moments.ts';

/** Some blocks of paths in some scenarios: the unit of work of one thread. */
export interface Batch {
  program: Program;
  ladder: Rung[];
  dates: number;
  scenarios: Scenario[];
  settings: SimulationSettings;
  firstBlock: number;
  blocks: number;
}

/** By scenario, the moments of each of the program's records. */
export type BatchResult = Outcome<Float64Array>[];

const NORMALS_BYTES = 2 * ROW_BYTES;
/** A rung's normals come from the stream of its number, and its bridges from this much higher. */
const BRIDGE_STREAMS = 100;
const NOT_FINITE =
  'A simulated path overflowed or became undefined. The parameters are too extreme for this scheme and step.';

export function runBatch(batch: Batch): BatchResult {
  const { program, dates, scenarios, settings, firstBlock, blocks } = batch;
  const arena = new Arena();
  const { draws, drawBlock } = layOutDraws(arena, batch);
  const instructions = arena.copy(program.instructions);
  const instructionCount = program.instructions.length / INSTRUCTION_WORDS;
  const lists = arena.copy(program.lists);
  const rows = arena.reserve(program.rowCount * ROW_BYTES);
  const cells = scenarios.map((scenario) =>
    attempt(() => ({
      address: layOutCell(arena, scenario, settings.scheme, draws[scenario.rung]),
      moments: arena.copy(new Uint8Array(program.recordCount * KERNEL_MOMENTS_BYTES)),
    })),
  );
  for (let block = firstBlock; block < firstBlock + blocks; block++) {
    drawBlock(block);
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

/** Makes room for one block's random numbers on each rung that is climbed. */
function layOutDraws(
  arena: Arena,
  { ladder, program, scenarios, settings }: Batch,
): { draws: Draws[]; drawBlock(block: number): void } {
  const { seed, antithetic } = settings;
  const used = scenarios.map(({ rung }) => rung);
  const draws: Draws[] = [];
  const fillers: { stream: number; fill(): void }[] = [];
  for (const [index, rung] of ladder.slice(0, Math.max(...used) + 1).entries()) {
    const steps = rung.growths.length;
    const below = draws.at(-1);
    const stepsBelow = below?.rung.growths.length ?? 0;
    const normals = below && steps === stepsBelow ? below.normals : arena.reserve(steps * NORMALS_BYTES);
    if (!below) {
      fillers.push({ stream: index, fill: () => kernel.drawNormals(normals, steps, antithetic) });
    } else if (steps > stepsBelow) {
      const halved = arena.copy(rung.halved);
      fillers.push({
        stream: index,
        fill: () => kernel.refineNormals(normals, below.normals, halved, stepsBelow, antithetic),
      });
    }
    const exponentials = program.needsBridge && used.includes(index) ? arena.reserve(steps * ROW_BYTES) : 0;
    if (exponentials)
      fillers.push({ stream: BRIDGE_STREAMS + index, fill: () => kernel.drawExponentials(exponentials, steps) });
    draws.push({ rung, normals, exponentials });
  }
  const drawBlock = (block: number): void => {
    for (const { stream, fill } of fillers) {
      kernel.openStream(seed, block, stream);
      fill();
    }
  };
  return { draws, drawBlock };
}
