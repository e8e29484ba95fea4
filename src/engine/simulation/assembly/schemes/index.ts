import { constantStep } from './constant';
import { ornsteinUhlenbeckStep } from './ornstein-uhlenbeck';
import { correctedQuadraticExponentialStep, quadraticExponentialStep } from './quadratic-exponential';
import { eulerStep, ijkStep, milsteinStep } from './taylor';

/** Moves the log spots in `from` to `to`, which may be the same row. `kernel` indexes KERNELS in ../../schemes/stepper.ts. */
export function takeStep(kernel: i32, coefficients: usize, normals: usize, from: usize, to: usize): void {
  if (kernel === 0) constantStep(coefficients, normals, from, to);
  else if (kernel === 1) quadraticExponentialStep(coefficients, normals, from, to);
  else if (kernel === 2) correctedQuadraticExponentialStep(coefficients, normals, from, to);
  else if (kernel === 3) eulerStep(coefficients, normals, from, to);
  else if (kernel === 4) milsteinStep(coefficients, normals, from, to);
  else if (kernel === 5) ijkStep(coefficients, normals, from, to);
  else if (kernel === 6) ornsteinUhlenbeckStep(coefficients, normals, from, to);
  else unreachable();
}
