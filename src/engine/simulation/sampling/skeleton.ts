// What Sobol points decide of one underlying's paths: its Brownian motions at the knots, and its first jumps.
import { TYPICAL_RHO } from '../../volatility/constant.ts';
import { type Arena, BLOCK_PATHS, kernel, NORMALS_BYTES, ROW_BYTES } from '../batch/kernel.ts';
import { Blends, bridgeAt } from './blends.ts';
import { JUMP_RANKS, KNOTS } from './knots.ts';
import { directionsOf, SOBOL_DIMENSIONS } from './sobol.ts';

/** The spot's direction among a step's two normals in most equity models, and the direction across it. */
const ALONG = [TYPICAL_RHO, Math.sqrt(1 - TYPICAL_RHO ** 2)];
const ACROSS = [ALONG[1], -ALONG[0]];
const FACTORS = [0, 1];

/** A leading jump's rows (assembly/jumps.ts). The last two place it in a bridge, and are pseudo-random. */
const JUMP_LAWS = ['exponential', 'normal', 'exponential', 'normal', 'exponential'] as const;

/** Above every rank. */
const UNRANKED = 10_000;

export interface SkeletonRequest {
  seed: number;
  antithetic: boolean;
  /** Each batch scrambles the points in a way of its own. */
  batch: number;
  asset: number;
  assets: number;
  /** In years. */
  horizon: number;
  hasJumps: boolean;
}

export class Skeleton {
  /** The rows of the leading jumps, or 0. */
  readonly jumps: number = 0;
  private readonly arena: Arena;
  private readonly request: SkeletonRequest;
  private readonly variates: { row: number; dimension: number; directions: number; isNormal: boolean }[] = [];
  /** By time: a row for each of the two motions. */
  private readonly motions = new Map<number, number>();
  private readonly buildKnots: () => void;

  constructor(arena: Arena, request: SkeletonRequest) {
    this.arena = arena;
    this.request = request;
    this.motions.set(0, arena.copy(new Uint8Array(NORMALS_BYTES)));
    this.buildKnots = this.layOutKnots();
    if (!request.hasJumps) return;
    this.jumps = arena.reserve(JUMP_RANKS.length * JUMP_LAWS.length * ROW_BYTES);
    for (const [order, ranks] of JUMP_RANKS.entries()) {
      for (const [at, law] of JUMP_LAWS.entries()) {
        const row = order * JUMP_LAWS.length + at;
        this.addVariate(this.jumps + row * ROW_BYTES, ranks[at] ?? UNRANKED + row, law === 'normal');
      }
    }
  }

  /** The points of the batch's block at `position`. */
  draw(position: number): void {
    const { seed, batch, antithetic } = this.request;
    const firstPoint = (position * BLOCK_PATHS) / (antithetic ? 2 : 1);
    for (const { row, dimension, directions, isNormal } of this.variates) {
      kernel.drawCoordinates(row, directions, seed, batch, dimension, firstPoint, antithetic);
      if (isNormal) kernel.toNormals(row, antithetic);
      else kernel.toExponentials(row);
    }
    this.buildKnots();
  }

  /** Returns what turns independent normals, a pair for each step between `times`, into those of a path through the knots. */
  layOutGuide(normals: number, times: Float64Array): () => void {
    const knots = [...this.motions].sort(([one], [other]) => one - other);
    const positions = [this.arena.reserve(NORMALS_BYTES), this.arena.reserve(NORMALS_BYTES)];
    const blends = new Blends();
    let [[, before]] = knots;
    for (let step = 0, next = 1; step < times.length - 1; step++) {
      const [start, end] = [times[step], times[step + 1]];
      while (next < knots.length && knots[next][0] < end) next++;
      const [passedAt, passed] = knots[next - 1];
      if (next === knots.length && passedAt <= start) break;
      const [from, left] = passedAt > start ? [passedAt, passed] : [start, before];
      const [to, right] = knots[next] ?? [Infinity, left];
      const { share, deviation } = bridgeAt(end, from, to);
      const [own, after, scale] = [normals + step * NORMALS_BYTES, positions[step % 2], (end - start) ** -0.5];
      for (const at of FACTORS.map((factor) => factor * ROW_BYTES)) {
        blends.add(after + at, [left + at, 1 - share], [right + at, share], [own + at, deviation]);
        blends.add(own + at, [after + at, scale], [before + at, -scale]);
      }
      before = after;
    }
    return blends.layOut(this.arena);
  }

  private layOutKnots(): () => void {
    const blends = new Blends();
    const normals = this.arena.reserve(NORMALS_BYTES);
    for (const { years, from, to, ranks } of KNOTS.filter((knot) => knot.from < this.request.horizon)) {
      const motion = this.arena.reserve(NORMALS_BYTES);
      const [along, across] = [motion, motion + ROW_BYTES];
      this.addVariate(along, ranks[0], true);
      this.addVariate(across, ranks[1], true);
      const { share, deviation } = bridgeAt(years, from, to);
      const left = this.motions.get(from) ?? 0;
      const right = this.motions.get(to) ?? left;
      for (const factor of FACTORS) {
        blends.add(normals + factor * ROW_BYTES, [along, ALONG[factor]], [across, ACROSS[factor]]);
      }
      for (const at of FACTORS.map((factor) => factor * ROW_BYTES)) {
        blends.add(motion + at, [left + at, 1 - share], [right + at, share], [normals + at, deviation]);
      }
      this.motions.set(years, motion);
    }
    return blends.layOut(this.arena);
  }

  /** The underlyings take the coordinates in turn. Those beyond the table are pseudo-random. */
  private addVariate(row: number, rank: number, isNormal: boolean): void {
    const dimension = rank * this.request.assets + this.request.asset;
    const directions = dimension < SOBOL_DIMENSIONS ? this.arena.copy(directionsOf(dimension)) : 0;
    this.variates.push({ row, dimension, directions, isNormal });
  }
}
