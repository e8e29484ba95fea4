// Studies and pricing cases strike trades that have no past, at times that are no calendar's dates.
import type { Contract } from './contract.ts';
import type { Field } from './field.ts';
import { headerSchema } from './header.ts';
import { JOINT_KEYS } from './joint-terms.ts';
import type { Product, ProductResolution, Terms } from './product.ts';
import type { TradeTimeline } from './seasoning/timeline.ts';

export const ANY_DAY = '2001-01-03';

/** Products ask a header only whether the trade has a start. */
export const ANY_HEADER = headerSchema.parse({
  id: 'new',
  underlying: 'any',
  product: '',
  startDate: ANY_DAY,
  maturityDate: ANY_DAY,
});

/** The fields that can be agreed in relative terms: no dates, and nothing of a trade's past. */
export function agreedFields(product: Product): [string, Field][] {
  return Object.entries(product.fields).filter(
    ([key, { kind, past }]) => !past && kind !== 'dates' && !JOINT_KEYS.includes(key),
  );
}

/** Days count from today and need not be whole. Every whole one is a trading day. */
export function resolveNewTrade(
  product: Product<Contract>,
  terms: Terms,
  dates: Pick<TradeTimeline, 'spot' | 'start' | 'maturity' | 'yearsTo' | 'closeOn' | 'daysOf'>,
): ProductResolution<Contract> {
  const calendar = { today: 0, roll: (day: number) => day, tradingDays: wholeDaysBetween };
  return product.resolve(terms, { ...calendar, ...dates, trade: ANY_HEADER, presumedHolidays: [], notes: [] });
}

export function wholeDaysBetween(from: number, to: number): number[] {
  const first = Math.floor(from) + 1;
  return Array.from({ length: Math.max(Math.floor(to) - first + 1, 0) }, (_, index) => first + index);
}

/** Leaves out the start. The last may miss the maturity by a rounding error. */
export function equallySpaced(start: number, maturity: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => start + ((maturity - start) * (index + 1)) / count);
}
