import { Step } from '../records';
import { fillRow, ROW_BYTES, VECTOR_BYTES } from '../row';
import { add, entry, mulAdd, splat } from '../simd';
import { stepVariance } from '../state';

export function constantStep(step: Step, normals: usize, from: usize, to: usize): void {
  const drift = splat(step.drift);
  const firstLoading = entry(step.coefficients, 0);
  const secondLoading = entry(step.coefficients, 1);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const second = mulAdd(secondLoading, v128.load(normals + at, ROW_BYTES), drift);
    v128.store(to + at, add(v128.load(from + at), mulAdd(firstLoading, v128.load(normals + at), second)));
  }
  fillRow(stepVariance, f32x4.extract_lane(entry(step.coefficients, 2), 0));
}
