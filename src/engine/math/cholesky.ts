/** Solves A x = b for a small symmetric A, given by rows. Null where A is not positive definite. */
export function solvePositiveDefinite(matrix: readonly number[], rightSide: readonly number[]): number[] | null {
  const size = rightSide.length;
  const factor = matrix.slice();
  const solution = rightSide.slice();
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = factor[i * size + j];
      for (let k = 0; k < j; k++) entry -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(entry > 0)) return null;
      factor[i * size + j] = i === j ? Math.sqrt(entry) : entry / factor[j * size + j];
    }
    for (let k = 0; k < i; k++) solution[i] -= factor[i * size + k] * solution[k];
    solution[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) solution[i] -= factor[k * size + i] * solution[k];
    solution[i] /= factor[i * size + i];
  }
  return solution;
}
