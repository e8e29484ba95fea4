// The typed face of assembly/index.ts. Each thread has one instance, and no state outlives a batch.
import { kernelBytes } from '../kernel.generated.ts';

/** Paths are simulated in blocks of this many (assembly/row.ts). Round path counts are whole numbers of blocks. */
export const BLOCK_PATHS = 80;
export const ROW_BYTES = 4 * BLOCK_PATHS;
export const NORMALS_BYTES = 2 * ROW_BYTES;

type Address = number;

interface Kernel {
  memory: WebAssembly.Memory;
  firstFreeAddress(): Address;
  openStream(seed: number, block: number, stream: number): void;
  drawNormals(normals: Address, steps: number, antithetic: boolean): void;
  refineNormals(fine: Address, coarse: Address, halvings: Address, steps: number, antithetic: boolean): void;
  drawExponentials(rows: Address, count: number): void;
  drawWobbles(
    wobbles: Address,
    stops: Address,
    strides: Address,
    count: number,
    seed: number,
    block: number,
    firstStream: number,
    antithetic: boolean,
  ): void;
  drawCoordinates(
    row: Address,
    directions: Address,
    seed: number,
    batch: number,
    dimension: number,
    firstPoint: number,
    antithetic: boolean,
  ): void;
  toNormals(row: Address, antithetic: boolean): void;
  toExponentials(row: Address): void;
  blendRows(list: Address, count: number): void;
  walk(cell: Address, seed: number, block: number, rows: Address, dates: number): 0 | 1;
  startParticles(particles: Address, blocks: number, initialState: number): void;
  stepParticleVariances(
    particles: Address,
    blocks: number,
    scheme: number,
    step: Address,
    table: Address,
    bins: Address,
  ): void;
  stepParticleSpots(particles: Address, blocks: number, table: Address): void;
  payAnchors(records: Address, dates: number, underlyings: number, rows: Address, anchors: Address): void;
  addAnchorSums(sums: Address, anchors: Address, count: number): void;
  addWeightedAnchorSums(sums: Address, weights: Address, anchors: Address, count: number): void;
  sumProgram(program: Address, count: number, lists: Address, rows: Address, sums: Address): void;
  addAnchorMoments(sums: Address, anchors: Address, count: number): void;
  weighPaths(weights: Address, anchors: Address, count: number, coefficients: Address): void;
  setWeights(weights: Address, count: number, sums: Address): void;
  runProgram(program: Address, count: number, lists: Address, rows: Address, moments: Address, isFirst: boolean): void;
}

export const kernel = new WebAssembly.Instance(new WebAssembly.Module(kernelBytes)).exports as unknown as Kernel;

const FIRST_FREE_ADDRESS = kernel.firstFreeAddress();
const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

/** Hands out the kernel's memory from its start, so a new arena ends the one before. */
export class Arena {
  private next = FIRST_FREE_ADDRESS;

  reserve(bytes: number): Address {
    const address = Math.ceil(this.next / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    this.next = address + bytes;
    const missing = this.next - kernel.memory.buffer.byteLength;
    if (missing > 0) kernel.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): Address {
    const address = this.reserve(byteLength);
    new Uint8Array(kernel.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }
}

/** The bits of a 32-bit float, for records that mix floats with integers. */
export function floatBits(value: number): number {
  oneFloat[0] = value;
  return oneWord[0];
}

const oneFloat = new Float32Array(1);
const oneWord = new Int32Array(oneFloat.buffer);
