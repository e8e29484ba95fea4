import { Step } from '../records';
import { constantStep } from './constant';
import { ornsteinUhlenbeckStep } from './ornstein-uhlenbeck';
import { correctedQuadraticExponentialStep, quadraticExponentialStep, quadraticStep } from './quadratic-exponential';
import { eulerStep, ijkStep, milsteinStep } from './taylor';

/** Moves the log spots in `from` to `to`, which may be the same row. `kernel` indexes KERNELS in volatility/stepper.ts. */
export function takeStep(kernel: i32, step: Step, normals: usize, from: usize, to: usize): void {
  if (kernel === 0) constantStep(step, normals, from, to);
  else if (kernel === 1) quadraticExponentialStep(step, normals, from, to);
  else if (kernel === 2) correctedQuadraticExponentialStep(step, normals, from, to);
  else if (kernel === 3) eulerStep(step, normals, from, to);
  else if (kernel === 4) milsteinStep(step, normals, from, to);
  else if (kernel === 5) ijkStep(step, normals, from, to);
  else if (kernel === 6) ornsteinUhlenbeckStep(step, normals, from, to);
  else if (kernel === 7) quadraticStep(step, normals, from, to);
  else unreachable();
}
