import { sum } from '../../math/statistics.ts';
import { conversionOf } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { sameName } from '../verdict/trade-facts.ts';

/** What some booked reserves come to in the currency of one of the book's `totalCount` totals. */
export function bookedReserveIn(
  reserves: Policy['prudence']['bookedReserves'],
  currencies: Policy['currencies'],
  currency: string | null,
  totalCount: number,
): number {
  const amounts = reserves.map((booked) => {
    if (booked.currency === null) return totalCount === 1 ? booked.amount : 0;
    const converted = conversionOf(currencies, booked.currency);
    return sameName(converted.currency ?? '', currency ?? '') ? converted.rate * booked.amount : 0;
  });
  return sum(amounts);
}
