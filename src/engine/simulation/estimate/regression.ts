import { productIndex, VARIABLES } from '../batch/moments.ts';

export interface Regression {
  /** Of the controls; 0 for one that was left out. */
  slopes: number[];
  /** Of one sample, about the fitted line. */
  residualVariance: number;
  /** With the controls that a few samples dominate as well, which is too noisy to price by. */
  boldSlopes: number[];
}

/** A control that pays on fewer samples than this would be fitted to their noise. */
const LEAST_PAYING_SAMPLES = 50;
/** A control must keep this share of its variance after the earlier ones: single precision resolves little less. */
const LEAST_NEW_VARIANCE = 1e-5;
/** Of the mean square: a smaller variance is rounding. */
const LEAST_VARIANCE = 1e-11;

/**
 * Least squares of a payoff on its controls (Glasserman 2003, section 4.1.2), by Gauss-Jordan elimination. Which
 * controls are used depends on them alone, so the estimate is linear in the payoff.
 */
export function regress(moments: Float64Array, samples: number, controls: number): Regression {
  const size = controls + 1;
  const matrix = new Array<number>(VARIABLES * VARIABLES).fill(0);
  for (let row = 0; row < size; row++) {
    for (let column = row; column < size; column++) {
      const centred = moments[productIndex(row, column)] - (moments[row] * moments[column]) / samples;
      matrix[row * VARIABLES + column] = centred;
      matrix[column * VARIABLES + row] = centred;
    }
  }
  const used: number[] = [];
  const slopesAdding = (isWanted: (control: number) => boolean): number[] => {
    for (let control = 1; control < size; control++) {
      if (!isWanted(control) || !isInformative(moments, samples, control, matrix[control * VARIABLES + control]))
        continue;
      eliminate(matrix, size, control);
      used.push(control);
    }
    const slopes = new Array<number>(controls).fill(0);
    for (const control of used) slopes[control - 1] = matrix[control * VARIABLES];
    return slopes;
  };
  const slopes = slopesAdding((control) => isWidelyPaid(moments, control));
  const residualVariance = Math.max(matrix[0], 0) / (samples - 1 - used.length);
  return { slopes, residualVariance, boldSlopes: slopesAdding((control) => !isWidelyPaid(moments, control)) };
}

function isWidelyPaid(moments: Float64Array, control: number): boolean {
  return moments[control] ** 2 > LEAST_PAYING_SAMPLES * moments[productIndex(control, control)];
}

function isInformative(moments: Float64Array, samples: number, control: number, unexplained: number): boolean {
  const squares = moments[productIndex(control, control)];
  const variation = squares - moments[control] ** 2 / samples;
  return unexplained > Math.max(LEAST_NEW_VARIANCE * variation, LEAST_VARIANCE * squares);
}

function eliminate(matrix: number[], size: number, pivot: number): void {
  const start = pivot * VARIABLES;
  const divisor = matrix[start + pivot];
  for (let column = 0; column < size; column++) matrix[start + column] /= divisor;
  for (let row = 0; row < size; row++) {
    const factor = row === pivot ? 0 : matrix[row * VARIABLES + pivot];
    for (let column = 0; column < size; column++) matrix[row * VARIABLES + column] -= factor * matrix[start + column];
  }
}
