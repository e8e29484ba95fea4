import { createRegistry } from '../../registry.ts';
import { annealing, annealingThenBfgs } from './annealing.ts';
import { bfgs } from './bfgs.ts';
import { differentialEvolution } from './differential-evolution.ts';
import { multistart } from './multistart.ts';
import type { Optimiser } from './optimiser.ts';

export const optimisers = createRegistry<Optimiser>('optimiser', [
  multistart,
  annealing,
  bfgs,
  annealingThenBfgs,
  differentialEvolution,
]);
