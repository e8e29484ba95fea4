import { fillRow, ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, mulAdd } from '../simd';
import { coefficient, stepVariance } from '../state';

export function constantStep(coefficients: usize, normals: usize, from: usize, to: usize): void {
  const drift = coefficient(coefficients, 0);
  const firstLoading = coefficient(coefficients, 1);
  const secondLoading = coefficient(coefficients, 2);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const second = mulAdd(secondLoading, v128.load(normals + at, ROW_BYTES), drift);
    v128.store(to + at, add(v128.load(from + at), mulAdd(firstLoading, v128.load(normals + at), second)));
  }
  fillRow(stepVariance, f32x4.extract_lane(coefficient(coefficients, 3), 0));
}
