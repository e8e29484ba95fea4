// What would have to be true for a mark that does not pass to be right.

import type { Justification } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import type { MovedBarriers } from '../repricing/moved-barriers.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { barrierMoveOf } from './barrier.ts';
import { correlationMovesOf } from './correlation.ts';
import { gapOf } from './gap.ts';
import { modelsNear } from './model.ts';
import { slipOf } from './slip.ts';
import { volMoveOf } from './vol.ts';

export function justify(policy: Policy, position: Position, moved: MovedBarriers = []): Justification[] {
  const gap = gapOf(position);
  if (!gap) return [];
  return [
    ...slipOf(position, gap.mark),
    ...volMoveOf(position, gap),
    ...correlationMovesOf(position),
    ...barrierMoveOf(position, gap, moved),
    ...modelsNear(policy, position, gap.mark),
  ];
}
