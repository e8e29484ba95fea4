import { formatFixed } from '../../../common/format.ts';
import type { Justification } from '../assessment.ts';
import { CORRELATION_NAMES } from '../summary.ts';
import type { Position } from '../verdict/assess-trade.ts';

/** The correlations at which the independent price would be the mark. */
export function correlationMovesOf({ valuation }: Position): Justification[] {
  return valuation.correlations.flatMap(({ kind, given, low, high, implied }): Justification[] => {
    if (implied === null) return [];
    const [needed, central, from, to] = [implied, given, low, high].map((each) => formatFixed(each, 2));
    const message =
      `The mark implies a ${CORRELATION_NAMES[kind]} of about ${needed}, where ${central} is given and the range ` +
      `allows ${from} to ${to}.`;
    return [{ kind: 'correlation', correlation: implied, message }];
  });
}
