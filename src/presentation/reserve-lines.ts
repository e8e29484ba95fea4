// The lines of a reserve, rounded so that they add up as they are shown.

import type { Headline, Reserve } from '../engine/risk/assessment.ts';
import type { Policy } from '../engine/risk/policy/policy.ts';
import { amountIn } from './risk-format.ts';

export type ReserveMethod = Policy['prudence']['method'];

/** In whole units. `booked` is a deduction, so it is never above zero. */
export type ReserveLines = Record<ReservePart | 'reserve', number>;

/** In the order in which they are summed. */
const RESERVE_PARTS = ['modelRisk', 'booked', 'priceUncertainty', 'correlation'] as const;
export type ReservePart = (typeof RESERVE_PARTS)[number];

/** Each running total is rounded, and a line is the step between two of them. */
function addingUp(modelRisk: number, booked: number, priceUncertainty: number, correlation: number): ReserveLines {
  const quoted = modelRisk + priceUncertainty;
  const sums = [modelRisk, modelRisk - booked, quoted - booked, quoted + correlation - booked];
  const [gross, net, onQuotes, reserve] = sums.map(Math.round);
  return {
    modelRisk: gross,
    booked: net - gross,
    priceUncertainty: onQuotes - net,
    correlation: reserve - onQuotes,
    reserve,
  };
}

export function linesOf(reserve: Reserve, method: ReserveMethod, booked = 0): ReserveLines {
  return addingUp(reserve[method], booked, reserve.priceUncertainty[method], reserve.correlation[method]);
}

/** The book's, for each of its currencies. */
export function headlineLines({ reserveLines }: Headline): (ReserveLines & { currency: string | null })[] {
  const { modelRisk, booked, priceUncertainty, correlation } = reserveLines;
  return modelRisk.map(({ amount, currency }, at) => ({
    currency,
    ...addingUp(amount, booked[at].amount, priceUncertainty[at].amount, correlation[at].amount),
  }));
}

export function bookedIn({ reserveLines }: Headline, currency: string | null): number {
  return amountIn(reserveLines.booked, currency) ?? 0;
}

/** Correlation is a line only of a book that has such a reserve. */
export function reservePartsOf({ reserveLines }: Headline): ReservePart[] {
  return RESERVE_PARTS.filter(
    (part) => part !== 'correlation' || reserveLines.correlation.some(({ amount }) => amount > 0),
  );
}
