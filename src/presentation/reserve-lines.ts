// The lines of a reserve, rounded so that they add up as they are shown.

import type { Headline, Reserve } from '../engine/risk/assessment.ts';
import type { Policy } from '../engine/risk/policy/policy.ts';

export type ReserveMethod = Policy['prudence']['method'];

/** In whole units. `booked` is a deduction, so it is never above zero. */
export type ReserveLines = Record<'modelRisk' | 'booked' | 'priceUncertainty' | 'reserve', number>;

/** Each running total is rounded, and a line is the step between two of them. */
function addingUp(modelRisk: number, booked: number, priceUncertainty: number): ReserveLines {
  const [gross, net, reserve] = [modelRisk, modelRisk - booked, modelRisk + priceUncertainty - booked].map(Math.round);
  return { modelRisk: gross, booked: net - gross, priceUncertainty: reserve - net, reserve };
}

export function linesOf(reserve: Reserve, method: ReserveMethod, booked = 0): ReserveLines {
  return addingUp(reserve[method], booked, reserve.priceUncertainty[method]);
}

/** The book's, for each of its currencies. */
export function headlineLines({ reserveLines }: Headline): (ReserveLines & { currency: string | null })[] {
  const { modelRisk, booked, priceUncertainty } = reserveLines;
  return modelRisk.map(({ amount, currency }, at) => ({
    currency,
    ...addingUp(amount, booked[at].amount, priceUncertainty[at].amount),
  }));
}

export function bookedIn({ reserveLines }: Headline, currency: string | null): number {
  return reserveLines.booked.find((each) => each.currency === currency)?.amount ?? 0;
}

/** In the order in which they are summed. */
export const RESERVE_PARTS = ['modelRisk', 'booked', 'priceUncertainty'] as const;
