// The particles from which a leverage is estimated. Unlike paths, all of them take each step together.
import { applyLeverage, offsetsOf, positionIn, TABLE_NODES, takeUnleveragedStep } from './leverage';
import { drawNormals } from './random';
import { Step } from './records';
import { copyRow, fillRow, NORMALS_BYTES, ROW_BYTES, VECTOR_BYTES } from './row';
import { add, half } from './simd';
import { stepVariance, volatilityState } from './state';

// The rows of one block of particles.
const LOG_SPOTS: usize = 0;
const STATES: usize = ROW_BYTES;
const MOVES: usize = 2 * ROW_BYTES;
const VARIANCES: usize = 3 * ROW_BYTES;
const BLOCK_BYTES: usize = 4 * ROW_BYTES;

const normals = memory.data(<i32>NORMALS_BYTES, 16);
const binOffsets = memory.data(<i32>ROW_BYTES, 16);
const COUNT_ONE = memory.data<f32>([1, 0, 0, 0]);

export function startParticles(particles: usize, blocks: usize, initialState: f32): void {
  for (let block = particles; block < particles + blocks * BLOCK_BYTES; block += BLOCK_BYTES) {
    fillRow(block + LOG_SPOTS, 0);
    fillRow(block + STATES, initialState);
  }
}

/**
 * Steps the particles' variances, and sorts them into a bin for each node of `table`. A bin is four floats: its count,
 * the sum of its log spots, the sum of its variances over the step, and one unused.
 */
export function stepParticleVariances(
  particles: usize,
  blocks: usize,
  kernel: i32,
  step: usize,
  table: usize,
  bins: usize,
): void {
  memory.fill(bins, 0, VECTOR_BYTES * TABLE_NODES);
  for (let block = particles; block < particles + blocks * BLOCK_BYTES; block += BLOCK_BYTES) {
    drawNormals(normals, 1, true);
    copyRow(volatilityState, block + STATES);
    takeUnleveragedStep(kernel, changetype<Step>(step), normals, block + MOVES);
    copyRow(block + STATES, volatilityState);
    copyRow(block + VARIANCES, stepVariance);
    addToBins(block, table, bins);
  }
}

function addToBins(block: usize, table: usize, bins: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const nearest = f32x4.floor(add(positionIn(table, v128.load(block + at, LOG_SPOTS)), half()));
    v128.store(at, offsetsOf(nearest, 4), binOffsets);
  }
  for (let path: usize = 0; path < ROW_BYTES; path += 4) {
    const bin = bins + load<usize>(path, binOffsets);
    const located = v128.load32_lane(block + path, v128.load(COUNT_ONE), 1, LOG_SPOTS);
    v128.store(bin, add(v128.load(bin), v128.load32_lane(block + path, located, 2, VARIANCES)));
  }
}

export function stepParticleSpots(particles: usize, blocks: usize, table: usize): void {
  for (let block = particles; block < particles + blocks * BLOCK_BYTES; block += BLOCK_BYTES) {
    applyLeverage(table, block + MOVES, block + VARIANCES, block + LOG_SPOTS, block + LOG_SPOTS);
  }
}
