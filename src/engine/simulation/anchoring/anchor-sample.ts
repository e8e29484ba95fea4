import { sum } from '../../math/statistics.ts';

/** The sums of some paths' anchors and of their products, as assembly/anchors.ts leaves them. */
export class AnchorSample {
  readonly paths: number;
  private readonly sums: Float64Array;
  private readonly count: number;

  constructor(sums: Float64Array, count: number, paths: number) {
    this.sums = sums;
    this.count = count;
    this.paths = paths;
  }

  static pooled(samples: readonly AnchorSample[]): AnchorSample {
    const sums = new Float64Array(samples[0].sums.length);
    for (const sample of samples) for (let at = 0; at < sums.length; at++) sums[at] += sample.sums[at];
    return new AnchorSample(sums, samples[0].count, sum(samples.map(({ paths }) => paths)));
  }

  mean(anchor: number): number {
    return this.sums[anchor] / this.paths;
  }

  covariance(one: number, other: number): number {
    const product = this.sums[(Math.max(one, other) + 1) * this.count + Math.min(one, other)];
    return (product - (this.sums[one] * this.sums[other]) / this.paths) / this.paths;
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
}

export function sumsLengthOf(anchors: number): number {
  return anchors * (anchors + 1);
}
