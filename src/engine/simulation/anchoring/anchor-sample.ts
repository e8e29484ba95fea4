import { sum } from '../../math/statistics.ts';
import { totalOf } from '../batch/moments.ts';

/** The sums of some paths' anchors and of their products, as assembly/anchors.ts leaves them. */
export class AnchorSample {
  readonly paths: number;
  readonly count: number;
  private readonly sums: Float64Array;

  constructor(sums: Float64Array, count: number, paths: number) {
    this.sums = sums;
    this.count = count;
    this.paths = paths;
  }

  static pooled(samples: readonly AnchorSample[]): AnchorSample {
    const sums = totalOf(samples.map((sample) => sample.sums));
    return new AnchorSample(sums, samples[0].count, sum(samples.map(({ paths }) => paths)));
  }

  mean(anchor: number): number {
    return this.sums[anchor] / this.paths;
  }

  covariance(one: number, other: number): number {
    const product = this.sums[this.rowStart(Math.max(one, other)) + Math.min(one, other)];
    return (product - this.sums[one] * this.mean(other)) / this.paths;
  }

  /** By rows, on and below the diagonal. */
  covariances(anchors: readonly number[]): Float64Array {
    const matrix = new Float64Array(anchors.length ** 2);
    for (let row = 0; row < anchors.length; row++) {
      for (let column = 0; column <= row; column++) {
        matrix[row * anchors.length + column] = this.covariance(anchors[row], anchors[column]);
      }
    }
    return matrix;
  }

  /** Of each of the anchors from `first` on with their combination under `coefficients`. */
  covariancesWith(first: number, coefficients: Float32Array): Float64Array {
    const { sums, paths } = this;
    const { length } = coefficients;
    const products = new Float64Array(length);
    let mean = 0;
    for (let row = 0; row < length; row++) {
      const start = this.rowStart(first + row) + first;
      const coefficient = coefficients[row];
      let total = sums[start + row] * coefficient;
      for (let column = 0; column < row; column++) {
        total += sums[start + column] * coefficients[column];
        products[column] += sums[start + column] * coefficient;
      }
      products[row] = total;
      mean += coefficient * this.mean(first + row);
    }
    for (let row = 0; row < length; row++) products[row] = (products[row] - mean * sums[first + row]) / paths;
    return products;
  }

  private rowStart(anchor: number): number {
    return this.count + triangleOf(anchor);
  }
}

/** Products are kept on and below the diagonal, in rows that are filled up to a multiple of four. */
function triangleOf(rows: number): number {
  const fours = rows >> 2;
  return 4 * (fours + 1) * (2 * fours + (rows & 3));
}

export function sumsLengthOf(anchors: number): number {
  return anchors + triangleOf(anchors);
}
