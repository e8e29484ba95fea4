export type Matrix = number[][];

const SWEEPS = 50;
const PROJECTIONS = 200;
/** An eigenvalue this far below zero is rounding. */
const ROUNDING = 1e-10;

export function mapMatrix(matrix: Matrix, entry: (value: number, row: number, column: number) => number): Matrix {
  return matrix.map((own, row) => own.map((value, column) => entry(value, row, column)));
}

export function largestDifference(one: Matrix, other: Matrix): number {
  return Math.max(...mapMatrix(one, (value, row, column) => Math.abs(value - other[row][column])).flat());
}

/** The valid correlation matrix that is nearest to a symmetric one (Higham 2002). A valid one is returned itself. */
export function nearestCorrelation(matrix: Matrix): Matrix {
  if (eigensystemOf(matrix).values.every((value) => value > -ROUNDING)) return matrix;
  let unitDiagonal = matrix;
  let positive = matrix;
  let correction = mapMatrix(matrix, () => 0);
  for (let pass = 0; pass < PROJECTIONS; pass++) {
    const corrected = mapMatrix(unitDiagonal, (value, row, column) => value - correction[row][column]);
    positive = positivePartOf(corrected);
    correction = mapMatrix(positive, (value, row, column) => value - corrected[row][column]);
    unitDiagonal = mapMatrix(positive, (value, row, column) => (row === column ? 1 : value));
    if (largestDifference(unitDiagonal, positive) < ROUNDING) break;
  }
  return mapMatrix(positive, (value, row, column) =>
    row === column ? 1 : value / Math.sqrt(positive[row][row] * positive[column][column]),
  );
}

/** The lower triangle L with L L' the matrix, which may be singular. Each row has unit length. */
export function correlationFactor(matrix: Matrix): Matrix {
  const factor: Matrix = [];
  for (const [row, own] of matrix.entries()) {
    const loadings: number[] = [];
    for (let column = 0; column < row; column++) {
      const rest = loadings.reduce((left, loading, at) => left - loading * factor[column][at], own[column]);
      const pivot = factor[column][column];
      loadings.push(pivot > Math.sqrt(ROUNDING) ? rest / pivot : 0);
    }
    const explained = Math.hypot(...loadings);
    factor.push([...loadings.map((each) => each / Math.max(explained, 1)), Math.sqrt(Math.max(1 - explained ** 2, 0))]);
  }
  return factor;
}

function positivePartOf(matrix: Matrix): Matrix {
  const { values, vectors } = eigensystemOf(matrix);
  return mapMatrix(matrix, (_, row, column) =>
    values.reduce((total, value, at) => total + Math.max(value, 0) * vectors[row][at] * vectors[column][at], 0),
  );
}

/** By Jacobi's rotations. The vectors are the columns. */
function eigensystemOf(matrix: Matrix): { values: number[]; vectors: Matrix } {
  const work = mapMatrix(matrix, (value) => value);
  const vectors = mapMatrix(matrix, (_, row, column) => Number(row === column));
  for (let sweep = 0, isDiagonal = false; sweep < SWEEPS && !isDiagonal; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < work.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(work[p][q]) < 1e-14) continue;
        isDiagonal = false;
        const angle = Math.atan((2 * work[p][q]) / (work[q][q] - work[p][p])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const turned = (first: number, second: number): number[] => [
          cos * first - sin * second,
          sin * first + cos * second,
        ];
        for (const row of [...work, ...vectors]) [row[p], row[q]] = turned(row[p], row[q]);
        for (let at = 0; at < work.length; at++) [work[p][at], work[q][at]] = turned(work[p][at], work[q][at]);
      }
    }
  }
  return { values: work.map((row, at) => row[at]), vectors };
}
