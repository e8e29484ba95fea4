// Complex arithmetic on all the nodes of a quadrature panel at once, so that formulas read as in the papers while each
// operation is a tight SIMD loop. Results live in a scratch area that is reused from panel to panel.
import { atan2, expm1, logarithm, multiplyAdd, storeRotation } from './elementary';

export const NODES = 16;
/** The real parts come first, then the imaginary parts. */
export const PART_BYTES = NODES * 8;
export const COMPLEX_BYTES = 2 * PART_BYTES;
export const LANE_BYTES = 16;

const SCRATCH = memory.data(512 * COMPLEX_BYTES, 64);
let scratchTop = SCRATCH;

export function allocate(): usize {
  scratchTop += COMPLEX_BYTES;
  return scratchTop - COMPLEX_BYTES;
}

export function scratchMark(): usize {
  return scratchTop;
}

/** Frees all that was allocated since the mark. */
export function releaseScratch(mark: usize = SCRATCH): void {
  scratchTop = mark;
}

@unmanaged
export class Complex {
  static create(): Complex {
    return changetype<Complex>(allocate());
  }

  realAt(node: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * node);
  }

  imaginaryAt(node: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * node, PART_BYTES);
  }

  /** Two nodes' real parts; `lane` is a byte offset. */
  real(lane: i32): v128 {
    return v128.load(changetype<usize>(this) + lane);
  }

  imaginary(lane: i32): v128 {
    return v128.load(changetype<usize>(this) + lane, PART_BYTES);
  }

  put(lane: i32, real: v128, imaginary: v128): void {
    v128.store(changetype<usize>(this) + lane, real);
    v128.store(changetype<usize>(this) + lane, imaginary, PART_BYTES);
  }

  /** factor x this + offset. */
  affine(factor: f64, offset: f64): Complex {
    const result = Complex.create();
    const factors = f64x2.splat(factor);
    const offsets = f64x2.splat(offset);
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      result.put(lane, multiplyAdd(this.real(lane), factors, offsets), f64x2.mul(this.imaginary(lane), factors));
    }
    return result;
  }

  scaled(factor: f64): Complex {
    return this.affine(factor, 0);
  }

  /** this + factor x other. */
  plus(other: Complex, factor: f64 = 1): Complex {
    const result = Complex.create();
    const factors = f64x2.splat(factor);
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const real = multiplyAdd(other.real(lane), factors, this.real(lane));
      result.put(lane, real, multiplyAdd(other.imaginary(lane), factors, this.imaginary(lane)));
    }
    return result;
  }

  minus(other: Complex): Complex {
    return this.plus(other, -1);
  }

  times(other: Complex): Complex {
    const result = Complex.create();
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const a = this.real(lane);
      const b = this.imaginary(lane);
      const c = other.real(lane);
      const d = other.imaginary(lane);
      result.put(lane, f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d)), multiplyAdd(a, d, f64x2.mul(b, c)));
    }
    return result;
  }

  over(other: Complex): Complex {
    const result = Complex.create();
    const ones = f64x2.splat(1);
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const a = this.real(lane);
      const b = this.imaginary(lane);
      const c = other.real(lane);
      const d = other.imaginary(lane);
      const scale = f64x2.div(ones, multiplyAdd(c, c, f64x2.mul(d, d)));
      const real = multiplyAdd(a, c, f64x2.mul(b, d));
      result.put(lane, f64x2.mul(real, scale), f64x2.mul(f64x2.sub(f64x2.mul(b, c), f64x2.mul(a, d)), scale));
    }
    return result;
  }

  /** The principal root of a number whose real part is not negative. */
  sqrt(): Complex {
    const result = Complex.create();
    const halves = f64x2.splat(0.5);
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const x = this.real(lane);
      const y = this.imaginary(lane);
      const modulus = f64x2.sqrt(multiplyAdd(x, x, f64x2.mul(y, y)));
      const real = f64x2.sqrt(f64x2.mul(f64x2.add(modulus, x), halves));
      result.put(lane, real, f64x2.div(f64x2.mul(y, halves), real));
    }
    return result;
  }

  /** exp(this) - 1. */
  expm1(): Complex {
    const result = Complex.create();
    const start = changetype<usize>(result);
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      inline.always(storeRotation(this.imaginary(lane), start + lane, start + lane + PART_BYTES));
    }
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const growth = inline.always(expm1(this.real(lane)));
      const modulus = f64x2.add(growth, f64x2.splat(1));
      result.put(lane, multiplyAdd(modulus, result.real(lane), growth), f64x2.mul(modulus, result.imaginary(lane)));
    }
    return result;
  }

  exp(): Complex {
    return this.expm1().affine(1, 1);
  }

  /** The principal ln(1 + this). */
  log1p(): Complex {
    const result = Complex.create();
    for (let lane = 0; lane < PART_BYTES; lane += LANE_BYTES) {
      const x = this.real(lane);
      const y = this.imaginary(lane);
      const shifted = f64x2.add(x, f64x2.splat(1));
      const squaredModulus = multiplyAdd(shifted, shifted, f64x2.mul(y, y));
      const excess = multiplyAdd(x, f64x2.add(x, f64x2.splat(2)), f64x2.mul(y, y));
      const real = f64x2.mul(inline.always(logarithm(squaredModulus, excess)), f64x2.splat(0.5));
      result.put(lane, real, inline.always(atan2(y, shifted)));
    }
    return result;
  }
}
