declare module 'quadprog' {
  /** Every array counts from 1, as in the Fortran it was ported from. `message` is empty on success. */
  export function solveQP(
    quadratic: number[][],
    linear: number[],
    constraintColumns: number[][],
    bounds: number[],
  ): { solution: number[]; message: string };
}
