/** Solves A x = b. A shorter `rightSide` solves for the leading block of A of its size. */
export type Solver = (rightSide: readonly number[]) => number[];

/** Of a small symmetric A, given by rows, of which only the lower triangle is read. Null where it is not positive definite. */
export function choleskySolver(matrix: ArrayLike<number>, size: number): Solver | null {
  const factor = Float64Array.from(matrix);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = factor[i * size + j];
      for (let k = 0; k < j; k++) entry -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(entry > 0)) return null;
      factor[i * size + j] = i === j ? Math.sqrt(entry) : entry / factor[j * size + j];
    }
  }
  return (rightSide) => {
    const solution = rightSide.slice();
    for (let i = 0; i < solution.length; i++) {
      for (let k = 0; k < i; k++) solution[i] -= factor[i * size + k] * solution[k];
      solution[i] /= factor[i * size + i];
    }
    for (let i = solution.length - 1; i >= 0; i--) {
      for (let k = i + 1; k < solution.length; k++) solution[i] -= factor[k * size + i] * solution[k];
      solution[i] /= factor[i * size + i];
    }
    return solution;
  };
}

export function solvePositiveDefinite(matrix: ArrayLike<number>, rightSide: readonly number[]): number[] | null {
  return choleskySolver(matrix, rightSide.length)?.(rightSide) ?? null;
}
